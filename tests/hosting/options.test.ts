import fs from "node:fs";
import { setTimeout } from "node:timers/promises";
import { Lua, LuaError } from "moonwalk-lua";
import { Lua as NodeLua } from "moonwalk-lua/node";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { needs } from "../optional.js";

function sink() {
  const write = (text) => void (write.text += text);
  write.text = "";
  return write;
}

describe("prelude", () => {
  test("runs first, in the same call, so its functions see the env", async () => {
    const lua = new Lua({ globals: { later: async (n) => n } });
    const prelude = lua.compile(
      "local rate = later(2) function total() return rate * order.price end",
    );
    const options = { prelude, env: { order: { price: 4 } }, args: [1] };
    expect(await lua.evalAsync("return total() + ...", options)).toBe(9);
    expect(lua.get("total")).toBeUndefined();
  });

  test("spends the call's budget, and its error ends the call", () => {
    const lua = new Lua({ limits: { steps: 1500 } });
    const loop = "for i = 1, 1000 do end";
    expect(() => lua.eval(loop, { prelude: lua.compile(loop) })).toThrow("step limit");
    const prelude = lua.compile("error('no')", { name: "helpers" });
    expect(() => lua.eval("ran = true", { prelude })).toThrow("helpers:1: no");
    expect(lua.get("ran")).toBeUndefined();
  });

  test("leaves no trace in a traceback", () => {
    const lua = new Lua({ debug: true });
    const source = "return (debug.traceback())";
    expect(lua.eval(source, { prelude: lua.compile("") })).toBe(lua.eval(source));
  });
});

test("scope runs one compiled script in many scopes, each with its own limits and streams", () => {
  const lua = new Lua();
  const script = lua.compile(
    "count = (count or 0) + 1 print(name) for i = 1, 100 do end return count",
  );
  const stdout = sink();
  const [a, b] = [
    lua.scope({ name: "a" }, { stdout }),
    lua.scope({}, { stdout, limits: { steps: 50 } }),
  ];
  expect([script.run({ scope: a }), script.run({ scope: a })]).toEqual([1, 2]);
  expect(() => script.run({ scope: b })).toThrow("step limit");
  expect([stdout.text, lua.get("count"), b.get("count")]).toEqual(["a\na\nnil\n", undefined, 1]);
});

describe.each([
  ["the sandbox", (options) => new Lua({ io: true, ...options })],
  ["moonwalk-lua/node", (options) => new NodeLua(options)],
])("the streams of a call, in %s", (_, create) => {
  test("replace the instance's", () => {
    const [shared, stdout, stderr] = [sink(), sink(), sink()];
    const lua = create({ stdout: shared, stdin: "shared\n" });
    const source = "print(io.read()) io.write('é') io.stderr:write('e') warn('@on') warn('w')";
    lua.eval(source, { stdout, stderr, stdin: "own\n" });
    lua.eval("io.write(io.read())");
    expect([stdout.text, stderr.text, shared.text]).toEqual([
      "own\né",
      "eLua warning: w\n",
      "shared",
    ]);
  });

  test("stay apart when calls overlap, and serve their tasks and callbacks", async () => {
    const lua = create({
      globals: { soon: async (callback) => (await setTimeout(1), callback()) },
    });
    const outputs = [sink(), sink()];
    const source =
      "local n = ... task.delay(0, print, n) soon(function() print(n) end) io.write(n)";
    await Promise.all(outputs.map((stdout, n) => lua.evalAsync(source, { stdout, args: [n] })));
    expect(outputs.map(({ text }) => text.replaceAll("\n", ""))).toEqual(["000", "111"]);
  });

  test("stdin may be a function, which may give a promise", async () => {
    const pieces = ["1", "", "2 x\nli", new Uint8Array([110]), "e\n"];
    const stdin = async () => pieces.shift();
    const results = await create().evalAllAsync("return io.read('n', 'l', 'L', 'l')", { stdin });
    expect(results).toEqual([12, " x", "line\n", undefined]);
  });
});

test("a call into another scope does not get the caller's streams", () => {
  const [shared, stdout] = [sink(), sink()];
  const lua = new Lua({ stdout: shared, io: true });
  const other = lua.scope();
  lua
    .scope({ visit: () => other.eval("print(io.read())") })
    .eval("visit()", { stdout, stdin: "mine" });
  expect([shared.text, stdout.text]).toEqual(["nil\n", ""]);
});

describe("seed", () => {
  const draw = "return math.random(1000), math.random(1000)";

  test.each(["lua", "lua51", "luau"])("in %s it is as math.randomseed", (dialect) => {
    const lua = new Lua({ dialect });
    expect(lua.evalAll(draw, { seed: 42 })).toEqual(lua.evalAll(`math.randomseed(42) ${draw}`));
  });

  test("it leaves other calls' numbers alone", () => {
    const lua = new Lua();
    const expected = lua.evalAll(`math.randomseed(1) ${draw}`);
    lua.eval("math.randomseed(1)");
    lua.eval(draw, { seed: 2 });
    expect(lua.evalAll(draw)).toEqual(expected);
  });
});

test("ref gives a live handle on a table among the results", () => {
  const lua = new Lua();
  const source =
    "local M = { n = 0 } function M:add(n) self.n += n return self.n end return M, 'text'";
  const module = lua.eval(source, { ref: true });
  expect([module.invoke("add", 2), module.get("n")]).toEqual([2, 2]);
  expect(lua.compile(source).runAll({ ref: true })).toEqual([
    expect.objectContaining({ type: "table" }),
    "text",
  ]);
});

describe("io: true", () => {
  test("has the standard streams and no files", () => {
    const lua = new Lua({ io: true, stdin: "a\nb" });
    expect(
      lua
        .evalAll(
          "local names = {} for name in io do table.insert(names, name) end table.sort(names) return unpack(names)",
        )
        .join(" "),
    ).toBe("flush input lines open output read stderr stdin stdout type write");
    expect(lua.evalAll("return io.open('package.json')")).toEqual([
      undefined,
      "package.json: No such file or directory",
      2,
    ]);
    expect(() => lua.eval("io.lines('package.json')")).toThrow("No such file");
    expect(() => lua.eval("io.output('x')")).toThrow("No such file");
    expect(lua.evalAll("return io.stdout:read()")).toEqual([undefined, "Bad file descriptor", 9]);
    expect(lua.evalAll("return io.stdin:write('x')")).toEqual([
      undefined,
      "Bad file descriptor",
      9,
    ]);
    expect(lua.evalAll("return io.stdout:close()")).toEqual([
      undefined,
      "cannot close standard file",
    ]);
    expect(
      lua.eval(
        "local t = { io.type(io.stdin) } for line in io.lines() do t[#t + 1] = line end return t",
      ),
    ).toEqual(["file", "a", "b"]);
  });

  test("follows the dialect", () => {
    expect(new Lua({ io: true, dialect: "lua51", stdout() {} }).eval("return io.write('x')")).toBe(
      true,
    );
  });

  test("a call with env keeps its default files to itself", () => {
    const [stdout, stderr] = [sink(), sink()];
    const lua = new Lua({ io: true, stdout, stderr });
    lua.eval("io.output(io.stderr) io.write('a') getmetatable(io.stdout).__index.write = nil", {
      env: {},
    });
    lua.eval("io.write('b') io.stdout:write('c')");
    expect([stdout.text, stderr.text]).toEqual(["bc", "a"]);
  });

  test("an unfinished line reaches the console when the call ends", () => {
    const log = vi.spyOn(console, "log").mockImplementation(() => {});
    onTestFinished(() => log.mockRestore());
    new Lua({ io: true }).eval("io.write('a') io.write('b')");
    expect(log.mock.calls).toEqual([["%s", "ab"]]);
  });

  test.each([
    ["io.read('a')", "x".repeat(1000), "memoryBytes"],
    ["io.read()", "", "steps"],
    ["io.read('n')", " ", "steps"],
  ])("%s on an endless input meets a limit", (source, piece, limit) => {
    const lua = new Lua({ io: true, stdin: () => piece, limits: { steps: 2e5, memoryBytes: 1e6 } });
    expect(() => lua.eval(source)).toThrow(expect.objectContaining({ limit }));
  });

  const penlight = "/usr/share/lua/5.4/pl";
  test("Penlight's stringx, tablex and pretty load", (context) => {
    needs(context, "lua-penlight");
    const modules = (name) =>
      name.startsWith("pl.")
        ? fs.readFileSync(`${penlight}/${name.slice(3)}.lua`, "utf8")
        : undefined;
    const source = `return require("pl.pretty").write(require("pl.tablex").imap(require("pl.stringx").strip, { " a " }), "")`;
    expect(new Lua({ io: true, modules }).eval(source)).toBe('{"a"}');
  });
});

describe.each(["lua", "lua51", "luau"])("debug: true in %s", (dialect) => {
  const lua = new Lua({ dialect, debug: true });

  test("gives names and lines", () => {
    const source =
      "local function f()\nlocal i = debug.getinfo(1) return i.name, i.short_src, i.currentline, debug.traceback('m') end\nreturn unpack({ f() })";
    expect(lua.evalAll(source, { name: "rule" })).toEqual([
      "f",
      "rule",
      2,
      expect.stringMatching(/^m\n[^]*rule:2/),
    ]);
  });

  test("gives no function, and not the source of another chunk", () => {
    lua.eval("function shared()\nreturn 'secret' end");
    const info = lua.eval("return debug.getinfo(shared, 'SlnufL')");
    expect(JSON.stringify(info)).not.toMatch(/secret|func"|activelines/);
    expect(
      Object.keys(lua.eval("return debug"))
        .filter((name) => name !== "info")
        .sort(),
    ).toEqual(["getinfo", "traceback"]);
  });
});

test.each([
  [{ prelude: "x = 1" }, "'prelude' must be a script from this instance's compile"],
  [{ prelude: new Lua().compile("") }, "'prelude' must be a script from this instance's compile"],
  [{ scope: {} }, "'scope' must be what this instance's scope() gives"],
  [{ scope: new Lua().scope() }, "'scope' must be what this instance's scope() gives"],
  [{ stdout: process.stdout }, "'stdout' must be a function that takes text"],
  [{ stdin: 5 }, "'stdin' must be a string, or a function"],
  [{ stdin: () => 5 }, "'stdin' must give a string, or undefined at the end"],
  [{ seed: "a" }, "'seed' must be a whole number"],
])("a bad option says what to write: %#", (options, message) => {
  const run = () => new Lua({ io: true }).eval("io.read()", options);
  expect(run).toThrow(LuaError);
  expect(run).toThrow(message);
});

describe("a handle", () => {
  const lua = new Lua({ globals: { later: async (n) => n } });

  test("lets a coroutine wait, and yield several values", async () => {
    const make = () =>
      lua.eval(
        "return coroutine.create(function(n) coroutine.yield(1, n) coroutine.yield(later(2), 3) coroutine.yield(later(4)) end)",
      );
    const thread = make();
    expect([thread.callAll(9), await thread.callAllAsync(), await thread.callAsync()]).toEqual([
      [1, 9],
      [2, 3],
      4,
    ]);
    const yielded = [];
    for await (const value of make()) yielded.push(value);
    expect(yielded).toEqual([1, 2, 4]);
  });

  test("invokes a method, inherited or waiting", async () => {
    const object = lua.eval(
      "return setmetatable({ n = 1 }, { __index = { plus = function(self, n) return later(self.n + n) end } })",
    );
    expect(await object.invokeAsync("plus", 2)).toBe(3);
    expect(() => object.invoke("minus")).toThrow("attempt to call a nil value (method 'minus')");
  });

  test("gives its content to JSON.stringify", () => {
    const results = lua.evalAll(
      "return setmetatable({ list = setmetatable({ 1 }, {}), [5] = { [true] = 1 } }, {}), coroutine.create(print)",
    );
    expect(JSON.stringify(results)).toBe('[{"5":{"true":1},"list":[1]},{"type":"thread"}]');
  });
});
