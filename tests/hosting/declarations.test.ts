import { expose, hostClass, hostFunction, Lua, LuaError } from "moonwalk-lua";
import * as valibot from "valibot";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";

/** Calls `f` from Lua, and gives the arguments that arrived or else the error's text. */
function arrival(params, args, options = {}) {
  let received;
  const f = hostFunction({ params }, (...all) => void (received = all));
  try {
    new Lua({ ...options, globals: { f } }).eval(`f(${args})`, { name: "s" });
    return received;
  } catch (error) {
    return error.message.replace("s:1: bad argument ", "");
  }
}

describe("a named type", () => {
  test.each([
    ["boolean", "false", [false]],
    ["boolean", "0", "#1 to 'f' (boolean expected, got number)"],
    ["number", "2.5", [2.5]],
    ["number", "2.0", [2]],
    ["number", "math.maxinteger", [2 ** 63]],
    ["number", "'2'", "#1 to 'f' (number expected, got string)"],
    ["integer", "2.0", [2]],
    ["integer", "-0.0", [0]],
    ["integer", "2^40", [2 ** 40]],
    ["integer", "2.5", "#1 to 'f' (number has no integer representation)"],
    ["integer", "0/0", "#1 to 'f' (number has no integer representation)"],
    ["integer", "math.maxinteger", "#1 to 'f' (integer out of range)"],
    ["string", "'é'", ["é"]],
    ["string", "1", "#1 to 'f' (string expected, got number)"],
    ["string", "'\\xff'", "#1 to 'f' (string is not valid UTF-8)"],
    ["string", "", "#1 to 'f' (string expected, got no value)"],
    ["string", "nil", "#1 to 'f' (string expected, got nil)"],
    ["table", "{ 1 }", [[1]]],
    ["table", "print", "#1 to 'f' (table expected, got function)"],
    ["function", "print", [expect.any(Function)]],
    ["function", "{}", "#1 to 'f' (function expected, got table)"],
    ["any", "false", [false]],
    ["any", "nil", "#1 to 'f' (value expected, got nil)"],
    ["any?", "nil", [undefined]],
    ["number?", "", []],
    ["number?", "true", "#1 to 'f' (number expected, got boolean)"],
  ])("%s, given (%s)", (type, args, expected) => {
    expect(arrival({ a: type }, args)).toEqual(expected);
  });

  test("json.null passes for nil", () => {
    expect(arrival({ a: "number?" }, "json.null", { json: true })).toEqual([undefined]);
  });

  test("the error is in the dialect's words", () => {
    expect(arrival({ a: "number" }, "'x'", { dialect: "luau" })).toBe(
      "s:1: invalid argument #1 to 'f' (number expected, got string)",
    );
  });

  test("'...' types further arguments", () => {
    const params = { a: "string", "...": "integer" };
    expect(arrival(params, "'a', 1, 2")).toEqual(["a", 1, 2]);
    expect(arrival(params, "'a', 1, 'x'")).toBe("#3 to 'f' (integer expected, got string)");
  });

  test("nothing is copied that is dropped, or that comes with a wrong argument", () => {
    const f = hostFunction({ params: { a: "table?", b: "number?" } }, (...all) => all.length);
    const lua = new Lua({ globals: { f } });
    lua.eval("big = table.create(1e6, 'x')");
    expect(lua.eval("return f(nil, 1, big), pcall(f, big, 'x')")).toBe(2);
    expect(lua.usage.steps).toBeLessThan(100);
  });
});

describe.each([
  {
    library: "Zod",
    order: z.object({
      items: z.array(z.object({ price: z.number() })),
      note: z.string().default("none"),
    }),
    either: z.union([z.object({ tags: z.array(z.string()) }), z.number()]),
    later: z.string().refine(async (text) => text !== "no", "refused"),
  },
  {
    library: "Valibot",
    order: valibot.object({
      items: valibot.array(valibot.object({ price: valibot.number() })),
      note: valibot.optional(valibot.string(), "none"),
    }),
    either: valibot.union([
      valibot.object({ tags: valibot.array(valibot.string()) }),
      valibot.number(),
    ]),
    later: valibot.pipeAsync(
      valibot.string(),
      valibot.checkAsync(async (text) => text !== "no", "refused"),
    ),
  },
])("a schema of $library", ({ order, either, later }) => {
  test("gives the function its output", () => {
    expect(arrival({ order }, "{ items = { { price = 2 } } }")).toEqual([
      { items: [{ price: 2 }], note: "none" },
    ]);
  });

  test("complains with a path in Lua's terms", () => {
    expect(
      arrival({ n: "number", order }, "1, { items = { { price = 2 }, { price = 'x' } } }"),
    ).toMatch(/^#2 to 'f' \(items\[2\]\.price: .*number.*\)$/);
  });

  test("takes an empty table for an empty list", () => {
    expect(arrival({ order }, "{ items = {} }")).toEqual([{ items: [], note: "none" }]);
    expect(arrival({ either }, "{ tags = {} }")).toEqual([{ tags: [] }]);
    expect(arrival({ order }, "{ items = {}, note = 1 }")).toMatch(/\(note: /);
  });

  test("sees the content of a table with a metatable", () => {
    expect(arrival({ order }, "{ items = require('Array')({ { price = 1 } }) }")[0].items).toEqual([
      { price: 1 },
    ]);
  });

  test("may be asynchronous", async () => {
    const body = vi.fn(() => lua.caller.line);
    const lua = new Lua({ globals: { f: hostFunction({ params: { later } }, body) } });
    expect(await lua.evalAsync("\nreturn (f('yes'))")).toBe(2);
    await expect(lua.evalAsync("f('no')")).rejects.toThrow("bad argument #1 to 'f' (refused)");
    expect(() => lua.eval("f('yes')")).toThrow("in a synchronous call");
    await new Promise((resolve) => setTimeout(resolve));
    expect(body).toHaveBeenCalledTimes(1);
  });
});

describe("a schema keeps to the limits", () => {
  const shared = "local t = {} for i = 1, 40 do t = { t, t } end return t";

  test("a table that holds the same one many times is refused before it is validated", () => {
    const args = `(function() ${shared} end)()`;
    expect(arrival({ a: z.json() }, args)).toBe("#1 to 'f' (table is too large)");
    expect(arrival({ a: z.json() }, args, { limits: { memoryBytes: 1e7 } })).toBe(
      "memory limit exceeded",
    );
  });

  test.each([
    "local t = {} t[1] = t return t",
    "local t = {} for i = 1, 1e4 do t = { t } end return t",
  ])("%s", (body) => {
    expect(arrival({ a: z.json() }, `(function() ${body} end)()`)).toBe(
      "#1 to 'f' (table is nested too deeply, or contains itself)",
    );
  });
});

class Money {
  constructor(cents) {
    this.cents = cents;
  }
  static parse(text) {
    return new Money(100 * Number(text));
  }
  scale(factor) {
    return new Money(this.cents * factor);
  }
}

describe("hostClass", () => {
  const money = hostClass(Money, {
    name: "Price",
    construct: { params: { cents: "integer" } },
    write: { cents: "integer", label: z.string().trim() },
    methods: { scale: { params: { factor: "number" } } },
    statics: { parse: { params: { text: "string" } } },
    operators: {
      add: hostFunction({ params: { a: Money, b: Money } }, (a, b) => new Money(a.cents + b.cents)),
    },
  });
  const run = (source) => new Lua({ classes: [money] }).eval(`local p = Price.new(5) ${source}`);

  test("takes what fits", () => {
    expect(run("p.cents = 6.0 p.label = ' a ' return p")).toEqual({ cents: 6, label: "a" });
    expect(run("return (p:scale(2) + Price.parse('1') + Price:new(1)).cents")).toBe(111);
  });

  test.each([
    ["Price.new(1.5)", "bad argument #1 to 'new' (number has no integer representation)"],
    ["Price:new('x')", "bad argument #1 to 'new' (integer expected, got string)"],
    ["p:scale()", "bad argument #1 to 'scale' (number expected, got no value)"],
    ["Price.parse(p)", "bad argument #1 to 'parse' (string expected, got Price)"],
    ["return p + 5", "bad argument #2 to 'add' (Price expected, got number)"],
    ["return 5 + p", "bad argument #1 to 'add' (Price expected, got number)"],
    ["p.cents = 'x'", "cannot set field 'cents' of Price (integer expected, got string)"],
    ["p.label = 1", "cannot set field 'label' of Price (Invalid input"],
  ])("refuses %s", (source, message) => {
    expect(() => run(source)).toThrow(message);
  });
});

test("a declared function goes wherever a function goes", () => {
  const twice = hostFunction({ params: { n: "number" } }, function (n) {
    return n * (this?.factor ?? 2);
  });
  const lua = new Lua({
    globals: { object: expose({ factor: 3, twice }, ["twice"]), give: () => twice },
    modules: { maths: { twice } },
  });
  expect(twice(4)).toBe(8);
  for (const call of ["object:twice", "give()", "require('maths').twice", "fromEnv", "(...)"]) {
    const options = { env: { fromEnv: twice }, args: [twice] };
    expect(lua.eval(`return ${call}(1)`, options)).toBe(call === "object:twice" ? 3 : 2);
    expect(() => lua.eval(`${call}('x')`, options)).toThrow("number expected, got string");
  }
  expect(lua.eval("return give()")).toBe(twice);
});

test("lua.caller is the place that called a host function", () => {
  const seen = [];
  const lua = new Lua({ globals: { note: (f) => void (f?.(), seen.push(lua.caller)) } });
  lua.eval("note()\npcall(note)\nnote(function()\nnote() end)\nreturn note()", { name: "rule" });
  expect(seen.map(({ chunk, line }) => `${chunk}:${line}`)).toEqual(
    [1, 2, 4, 3, 5].map((line) => `rule:${line}`),
  );
  expect(lua.caller).toBeUndefined();
});

test.each([
  [() => hostFunction(() => {}), "takes a declaration, and then the function"],
  [() => hostFunction(null, () => {}), "needs a declaration such as { params"],
  [() => hostFunction({ parms: {} }, () => {}), "did you mean 'params'?"],
  [() => hostFunction({ params: ["string"] }, () => {}), 'an object such as { name: "string" }'],
  [() => hostFunction({ params: z.object({}) }, () => {}), 'an object such as { name: "string" }'],
  [
    () => hostFunction({ params: { a: "strng" } }, () => {}),
    `'a' of a host function has no valid type; write "string"`,
  ],
  [() => hostFunction({ params: { a: Number } }, () => {}), 'write "number"'],
  [
    () => hostFunction({ params: { a: { b: "string" } } }, () => {}),
    "a class, or a Standard Schema",
  ],
  [() => hostFunction({ params: { "...": "any", a: "any" } }, () => {}), '"..." at the end'],
  [() => hostFunction({ params: { 1: "any" } }, () => {}), "must be a Lua name"],
  [() => hostFunction({ returns: "object" }, () => {}), 'write "table"'],
  [() => hostFunction({ description: 1 }, () => {}), "must be a string"],
  [
    () => hostClass(Money, { write: { cents: "int" } }),
    'Money.cents has no valid type; write "integer"',
  ],
  [
    () => hostClass(Money, { methods: { scale: { factor: "number" } } }),
    "has no option 'factor'; use params",
  ],
  [() => hostClass(Money, { methods: "scale" }), "a list of names, or an object such as"],
  [() => hostClass(Money, { construct: ["number"] }), "true, false, a function or { params }"],
])("a bad declaration says what to write: %s", (declare, message) => {
  expect(declare).toThrow(LuaError);
  expect(declare).toThrow(message);
});
