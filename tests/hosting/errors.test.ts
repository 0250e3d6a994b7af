import { expose, hostClass, Lua, LuaError, parse } from "moonwalk-lua";
import { describe, expect, test } from "vitest";
import { folderWith, moonwalk } from "../helpers.js";

function errorOf(source, options = {}, lua = new Lua()) {
  try {
    lua.eval(source, { name: "rule", ...options });
  } catch (error) {
    return error;
  }
  throw new Error("it did not fail");
}

test.each([
  "local player = { name = 'Ada' }\nprint(player.nmae:upper())",
  "if a != 1 then end",
  "local function check(n) error('too small', 2) end\ncheck(1)",
])("report() is what the command shows: %s", (source) => {
  const cwd = folderWith({ rule: source });
  expect(`moonwalk: ${errorOf(source).report()}\n`).toBe(moonwalk(["rule"], { cwd }).stderr);
});

describe("span", () => {
  test.each([
    ["if a != 1 then end", "!"],
    ["x = 'é😀' y = = 1", "="],
    ["x = 1 größe = 1", "ö"],
    ["x = '😀' .. t.name", "t.name"],
    ["\ufeff#!/bin/lüa\r\nlocal t = 'é'\r\nreturn 1 + {}", "1 + {}"],
    ["\ufeffx = )", ")"],
    ["local s = 'é' error('no')", "error('no')"],
    ["goto nowhere", "goto"],
    ["if x then  \n", ""],
    ["local s = 'é' while true do end", "while true do end"],
  ])("indexes the JavaScript string: %j", (source, culprit) => {
    for (const given of [source, new TextEncoder().encode(source)]) {
      const { start, end } = errorOf(given, { limits: { steps: 1000 } }).span;
      expect(source.slice(start, end)).toBe(culprit);
    }
  });

  test("is in the chunk and at the line that the message names", () => {
    const lua = new Lua();
    lua.eval("function positive(n) if n <= 0 then error('not positive', 2) end end", {
      name: "helpers",
    });
    expect(errorOf("\npositive(0)", {}, lua)).toMatchObject({
      chunk: "rule",
      line: 2,
      span: { start: 1, end: 12 },
    });
  });

  test("parse gives it too", () => {
    expect(() => parse("\ufeffé")).toThrow(expect.objectContaining({ span: { start: 1, end: 2 } }));
  });
});

test("frames has each Lua function, innermost first", () => {
  const source =
    "local t = {}\nfunction t.inner() error('x') end\nlocal function outer() return t.inner() end\nfunction t:top() outer() end\nt:top()";
  expect(errorOf(source).frames).toEqual([
    { name: "inner", chunk: "rule", line: 2 },
    { name: "top", chunk: "rule", line: 4 },
    { name: "main chunk", chunk: "rule", line: 5 },
  ]);
  expect(errorOf("x =").frames).toEqual([]);
});

test("an error that is not from a script has them too, and they can be assigned", () => {
  const error = new LuaError("bad");
  expect([error.hint, error.span, error.frames, error.report()]).toEqual([
    undefined,
    undefined,
    [],
    "bad",
  ]);
  error.hint = "mine";
  expect(error.report()).toBe("bad\nhint: mine");
});

test("nothing is worked out until it is read", () => {
  const lua = new Lua();
  const error = errorOf("prnt()", {}, lua);
  expect(Object.getOwnPropertyNames(error)).not.toContain("hint");
  const { steps } = lua.usage;
  expect(error.hint).toBe("did you mean 'print'?");
  expect(lua.usage.steps).toBe(steps);
});

describe("a hint names only what the script can reach", () => {
  test("the globals of its env and the shared ones, but not those that are hidden", () => {
    const lua = new Lua({ globals: { secret: {}, shared: { field: {} } } });
    const hintFor = (source) => errorOf(source, { env: { secret: null, order: {} } }, lua).hint;
    expect(hintFor("return ordre.id")).toBe("did you mean 'order'?");
    expect(hintFor("return shaerd.id")).toBe("did you mean 'shared'?");
    expect(hintFor("return shared.feild.id")).toBe("did you mean 'field'?");
    expect(hintFor("return secrte.id")).toBeUndefined();
  });

  test("not another scope's globals, however late it is read", () => {
    const lua = new Lua();
    const error = errorOf("return tenantt.id", {}, lua.scope());
    const other = lua.scope({ tenant: {}, read: () => error.hint });
    expect(other.eval("return read()")).toBeUndefined();
  });

  test("not the variables of a shared function", () => {
    const lua = new Lua();
    lua.eval("local keys = { token = 'x' } function sign() return keys.tokne:upper() end");
    expect(errorOf("sign()", { env: {} }, lua).hint).toBeUndefined();
  });

  test("only the listed members of a host object", () => {
    class Door {
      open() {}
      unlock() {}
    }
    const globals = { door: new Door(), gate: expose(new Door(), ["open"]) };
    const lua = new Lua({ classes: [hostClass(Door, { methods: ["open"] })], globals });
    for (const name of ["door", "gate"]) {
      expect(errorOf(`${name}:opn()`, {}, lua).hint).toBe("did you mean 'open'?");
      expect(errorOf(`${name}:unlok()`, {}, lua).hint).toBeUndefined();
    }
  });

  test("not a library that was left out", () => {
    expect(errorOf("wait(1)", {}, new Lua({ libraries: [] })).hint).toBeUndefined();
  });
});

describe("the host's own mistakes", () => {
  const counter = {
    count: 0,
    add() {
      this.count++;
    },
  };
  const lua = new Lua({
    globals: { counter, date: new Date(), today: () => new Date(), Math, JSON },
  });
  lua.eval("function total() return order.price end");

  test.each([
    ["counter.add()", /uses 'this'.*expose.*hostClass/],
    ["date:getTime()", /no members in Lua.*expose.*hostClass/],
    ["today():getTime()", /no members in Lua/],
    ["Math.floor(1.5)", /'Math' was copied to an empty table.*expose/],
    ["return JSON:parse('1')", /'JSON' was copied/],
    ["return 2 * Math.PI", /'Math' was copied/],
    ["total()", /'order' is a global of this call only.*'prelude'/],
    ["io.write('x')", /new Lua\(\{ io: true \}\)/],
    ["debug.traceback()", /new Lua\(\{ debug: true \}\)/],
  ])("%s", (source, hint) => {
    expect(errorOf(source, { env: { order: {} } }, lua).hint).toMatch(hint);
  });
});

test("an Error that is passed to a script has a message, and nothing else", () => {
  const failure = Object.assign(new TypeError("lost"), { code: 1 });
  const results = new Lua().evalAll(
    "local e = ... return e.message, tostring(e), e.code, e.stack, e",
    { args: [failure] },
  );
  expect(results).toEqual(["lost", "lost", undefined, undefined, failure]);
  expect(results[4]).toBe(failure);
});

test("a hint looks at a bounded part of a large table", () => {
  const fill = (count) =>
    `local t = {} for i = 1, ${count} do t['key' .. i] = i end t.needle = {} return t.neddle.x`;
  expect(errorOf(fill(100)).hint).toBe("did you mean 'needle'?");
  expect(errorOf(fill(1e5)).hint).toBeUndefined();
});
