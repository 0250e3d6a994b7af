import fc from "fast-check";
import { expect, test } from "vitest";
import { Lua, LuaError } from "moonwalk-lua";

test.each(["lua", "lua54", "luau"])("generated JSON comes back equal in %s", (dialect) => {
  const lua = new Lua({ dialect, json: true });
  const script = lua.compile("local v = ... return v, json.decode(json.encode(v)), json.encode(v)");
  const comesBack = (generated) => {
    const value = JSON.parse(JSON.stringify(generated));
    const [same, decoded, text] = script.runAll({ args: [value] });
    expect([same, decoded, JSON.parse(text)]).toEqual([value, value, value]);
  };
  const examples = [
    [[1, null, 3]],
    [[null]],
    [{ a: null }],
    [[]],
    [{}],
    [null],
    [{ "\ud800": "é\udc00" }],
  ];
  fc.assert(fc.property(fc.jsonValue({ stringUnit: "binary" }), comesBack), {
    seed: 15,
    numRuns: 300,
    examples,
  });
});

test("a script can make and keep arrays, nulls and objects", () => {
  const lua = new Lua({ json: true, globals: { list: [1], nothing: () => null } });
  const source = `table.remove(list)
    return { list, table.clone(list), json.array(), {}, nothing(), setmetatable({ a = 1 }, {}), math.maxinteger }`;
  expect(lua.eval(source)).toEqual([[], [], [], {}, null, { a: 1 }, 2n ** 63n - 1n]);
});

test("a host function gets nulls, arrays and callbacks, and get gives a function", () => {
  const lua = new Lua({ json: true, globals: { apply: (callee, value) => callee(value) } });
  lua.eval("function wrap(value) return { value } end");
  expect(lua.eval("return apply(wrap, { json.null, json.array() })")).toEqual([[null, []]]);
  expect(lua.get("wrap")(null)).toEqual([null]);
});

test("get gives a coroutine or a host's object, which are no results", () => {
  const date = new Date();
  const lua = new Lua({ json: true, globals: { date, nothing: null } });
  lua.eval("task = coroutine.create(print)");
  expect([lua.get("task").status, lua.get("date"), lua.get("nothing")]).toEqual([
    "suspended",
    date,
    null,
  ]);
});

test.each([
  ["{ a = { 1, print } }", "a function, at result.a[2]"],
  ["{ ['a b'] = 0 / 0 }", 'NaN, at result["a b"]'],
  ["math.huge", "an infinite number, at result"],
  [
    "{ list = { 1, nil, 3 } }",
    "a list with holes, or with other keys beside its elements, at result.list",
  ],
  ["{ [true] = 1 }", "a table with a boolean for a key, at result"],
  ["{ '\\255' }", "a string that is not UTF-8, at result[1]"],
  ["(function(t) t.t = t return t end)({})", "a table that contains itself, at result.t"],
  ["(function(t) for i = 1, 1e4 do t = { t } end return t end)()", "over 1000 levels"],
])("%s is refused with its path", (expression, message) => {
  const action = () => new Lua({ json: true }).eval(`return ${expression}`);
  expect(action).toThrow(LuaError);
  expect(action).toThrow(`JSON cannot hold ${message}`);
});
