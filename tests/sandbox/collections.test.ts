// The `table` library and the collection modules keep to the sandbox's rules.
import { describe, expect, test } from "vitest";
import { Lua } from "./engine.js";

const PRELUDE = `
  Array, Keyed, SortedArray = require("Array"), require("array-module"), require("SortedArray")
  Dictionary, inspect = require("Dictionary"), require("inspect")
  function numbers(count)
    local list = {}
    for index = 1, count do list[index] = index * 7919 % count end
    return list
  end
  function nested(count)
    local list = {}
    for index = 1, count do list[index] = { index } end
    return list
  end
  function with(event, handler, list) return setmetatable(list or {}, { [event] = handler }) end
  function endless() return with("__len", function() return 2^52 end) end`;

function instance(options = {}) {
  const lua = new Lua({ stdout() {}, ...options });
  lua.eval(PRELUDE);
  return lua;
}

/** Each calls `f` under a library function, and gives true. */
const CALLBACKS = [
  `table.concat(with("__index", function() f() return "x" end), "", 1, 2) == "xx"`,
  `table.unpack(with("__index", function() f() return true end), 1, 2)`,
  `table.move(with("__index", function() f() return true end), 1, 2, 1, {})[2]`,
  `table.find(with("__index", function(_, i) f() return i end), 3) == 3`,
  `table.contains(with("__index", function() f() return 2 end, { 1, nil, 1 }), function(n) return n == 2 end)`,
  `table.insert(with("__newindex", f), 1) == nil`,
  `table.insert(with("__newindex", f, { 1 }), 1, 0) == nil`,
  `table.remove(with("__len", function() f() return 2 end, { 1, 2, 3 }), 1) == 1`,
  `table.count(with("__len", function() f() return 2 end), function() return true end) == 2`,
  `table.find({ 1, {} }, with("__eq", function() f() return true end)) == 2`,
  `Array.sort({ 2, with("__lt", function() f() return true end) })[2] == 2`,
  `Array.binarySearch({ with("__lt", function() f() return true end), 5 }, 5) ~= 1`,
  `Array.compare({ {} }, { with("__eq", function() f() return true end) })`,
  `Array.last(with("__len", function() f() return 1 end, { true, false }))`,
  `Array.copy(with("__index", function() f() return true end, { 1, nil, 3 }))[2]`,
  `Array.swap(with("__index", function() f() return true end, { 1, nil, 3 }), 1, 2)[1]`,
  `select(2, Array.mipairs(with("__index", function() f() return true end, { 1, nil, 3 }), 2)())`,
  `#Array.condense({ {}, 1 }, with("__eq", function() f() return true end)) == 1`,
  `Keyed.find({ key = {} }, with("__eq", function() f() return true end)) == "key"`,
  `Keyed.exists(with("__index", function() f() return 2 end, { 1, nil, 1 }), function(_, n) return n == 2 end)`,
  `tostring(Array({ with("__tostring", function() f() return "x" end) })) == "{x}"`,
  `inspect({ { with("__tostring", function() f() return "x" end) } }) == "{ { x } }"`,
  `SortedArray({ 1, 2, 3 }):Find(2, function(a, b) f() return a == b end) == 2`,
  `SortedArray({ 1, 2, 3 }):Find(2, nil, function(a, b) f() return a < b end) == 2`,
  `SortedArray({ 1 }, function(a, b) f() return a < b end):Insert(2) == 2`,
  `#SortedArray({ 1, 2 }):GetIntersection(SortedArray({ 2 }), function(a, b) f() return a == b end) == 1`,
  `math.max(1, with("__lt", function() f() return false end), 3) == 3`,
  `os.time(with("__index", function(_, key) f() return key == "year" and 2000 or 1 end)) > 0`,
];

describe.each(CALLBACKS)("under %s", (expression) => {
  test("a promise can be awaited", async () => {
    let calls = 0;
    const lua = instance({ globals: { f: async () => void calls++ } });
    expect(await lua.evalAsync(`return (${expression})`)).toBe(true);
    expect(calls).toBeGreaterThan(0);
  });

  test("a signal reaches a loop", async () => {
    const source = `function f() repeat until false end return ${expression}`;
    const call = instance().evalAsync(source, { signal: AbortSignal.timeout(1) });
    await expect(call).rejects.toMatchObject({ limit: "signal" });
  });

  test("the collector is exact", () => {
    const source = `
      local weak, isCleared = with("__mode", "v"), false
      function f() weak[1] = {} collectgarbage() isCleared = weak[1] == nil end
      return ${expression} and isCleared`;
    expect(instance().eval(source)).toBe(true);
  });

  test("a coroutine cannot yield", () => {
    const source = `f = coroutine.yield coroutine.wrap(function() return ${expression} end)()`;
    expect(() => instance().eval(source)).toThrow("attempt to yield across a C-call boundary");
  });
});

test.each([
  `local t = with("__index", function(t) return table.unpack(t, 1, 1) end) return t[1]`,
  `local a = Array() a[1] = a return tostring(a)`,
  `local deep = with("__tostring", function() return inspect(top) end)
   for _ = 1, 98 do deep = { deep } end
   top = deep return inspect(top)`,
])("metamethods nest only so deep: %s", (source) => {
  expect(() => instance().eval(source)).toThrow("C stack overflow");
});

describe("a signal stops", () => {
  /** The event loop's turn is overdue when it returns, so the first pause hears the abort. */
  function abortSoon(controller) {
    setTimeout(() => controller.abort());
    setImmediate(() => controller.abort());
    for (const start = performance.now(); performance.now() < start + 10;);
  }

  test.each([
    ["endless()", "table.insert(t, 1, 0)"],
    ["endless()", "table.remove(t, 1)"],
    ["endless()", "Array.add(t, 0, 1)"],
    ["endless()", "Array.clear(t)"],
    ["endless()", "Keyed.find(t, 0)"],
    ["endless()", "table.move(t, 1, 2^52, 2)"],
    ["numbers(1e5)", "table.move(t, 1, 2^40, 2^41)"],
    ["numbers(1e5)", "table.sort(t)"],
    ["numbers(1e5)", "table.concat(t)"],
    ["numbers(1e5)", "table.unpack(t)"],
    ["numbers(1e5)", "table.find(t, -1)"],
    ["numbers(1e5)", "table.maxn(t)"],
    ["1e5", "table.create(t, 0)"],
    ["table.create(100, ('x'):rep(1e5))", "table.sort(t)"],
    ["table.create(100, ('x'):rep(1e5))", "Array.compare(t, t)"],
    ["numbers(1e5)", "Array.unique(t)"],
    ["numbers(1e5)", "Array.shuffle(t)"],
    ["numbers(1e5)", "Array.condense(t)"],
    ["numbers(1e5)", "Array.print(t)"],
    ["Array(numbers(1e5))", "tostring(t)"],
    ["nested(2e4)", "Array.clone(t)"],
    ["SortedArray(table.create(1e5, 0))", "t:Find(0/0)"],
    ["SortedArray(table.create(1e3, 0/0))", "t:GetIntersection(t)"],
    ["Dictionary(nested(2e4))", "t:get('absent', 0)"],
    ["Dictionary(numbers(1e5))", "t:descendValues()"],
    ["nested(2e4)", "inspect(t)"],
    ["('\\0'):rep(1e6)", "inspect(t)"],
  ])("with %s, %s", async (argument, action) => {
    const controller = new AbortController();
    const lua = instance({ globals: { abortSoon: () => abortSoon(controller) } });
    lua.eval(`t = ${argument}`);
    const source = `abortSoon() ${action} isFinished = true`;
    const call = lua.evalAsync(source, { signal: controller.signal });
    await expect(call).rejects.toMatchObject({ limit: "signal" });
    expect(lua.get("isFinished")).toBeUndefined();
  });
});

describe.each(["lua", "luau"])("under env in %s", (dialect) => {
  const SHARED = `
    plain, array, keyed = { 3, 1, 2 }, Array({ 3, 1, 2 }), Keyed({ 3, 1, 2, key = 4 })
    sorted, dictionary = SortedArray({ 3, 1, 2 }), Dictionary({ inner = { key = 1 } })
    local function describe(t)
      return inspect({ table.unpack(t) }) .. tostring(rawget(t, "key")) ..
        tostring(getmetatable(t)) .. tostring(table.isfrozen(t))
    end
    function state()
      return describe(plain) .. describe(array) .. describe(keyed) .. describe(sorted) ..
        inspect(dictionary.UserContent)
    end`;
  const FOR_ANY_LIST = [
    "table.insert(t, 0)",
    "table.insert(t, 1, 0)",
    "table.remove(t)",
    "table.remove(t, 1)",
    "table.move(t, 1, 2, 2)",
    "table.move({ 9 }, 1, 1e4, 1, t)",
    "table.sort(t)",
    "table.clear(t)",
    "table.freeze(t)",
    "table.removeWhere(t, function(n) return n == 1 end)",
    "table.transform(t, function(n) return -n end)",
    "Array.add(t, 0)",
    "Array.addAll(t, { 8, 9 }, 1)",
    "Array.remove(t, 1)",
    "Array.removeAt(t, 1)",
    "Array.clear(t)",
    "Array.swap(t, 1, 2)",
    "Array.invert(t)",
    "Array.sort(t)",
    "repeat Array.shuffle(t) until t[1] ~= 3",
    "Array.condense(t, 1)",
    "for _ in Array.iterate(t, 1) do end",
    "Keyed(t)",
    "SortedArray(t)",
  ];

  test.each([
    ...FOR_ANY_LIST.flatMap((action) => [`t = plain ${action}`, `t = array ${action}`]),
    "keyed:remove(4)",
    "keyed:removeAt('key')",
    "sorted:Insert(0)",
    "sorted:RemoveElement(2)",
    "sorted:RemoveIndex()",
    "sorted[1] = 9 sorted:SortIndex(1)",
    "sorted[1] = 9 sorted:SortElement(9)",
    "dictionary:set('key', 2)",
    "dictionary:add('other', 2)",
    "dictionary:remove('key')",
    "dictionary:wipe()",
  ])("no other call sees %s", (action) => {
    const lua = instance({ dialect });
    lua.eval(SHARED);
    const before = lua.eval("return state()");
    expect(lua.eval(`${action} return state()`, { env: {} })).not.toBe(before);
    expect(lua.eval("return state()")).toBe(before);
  });

  test.each(["reverse", "mipairs", "iterate"])("the iterator of %s stays where it was", (name) => {
    const lua = instance({ dialect });
    lua.eval(`step = Array.${name}({ 1, 2, 3 }) step()`);
    expect(lua.eval("return step()", { env: {} })).toBe(2);
    expect(lua.eval("return step()")).toBe(2);
  });
});

describe("steps grow with size", () => {
  test.each([
    ["numbers(n)", "table.insert(t, 1, 0)"],
    ["Array(numbers(n))", "table.remove(t, 1)"],
    ["numbers(n)", "table.concat(t)"],
    ["numbers(n)", "table.unpack(t)"],
    ["numbers(n)", "table.clone(t)"],
    ["numbers(n)", "table.move(t, 1, 2^40, 1)"],
    ["with('__len', function() return n end)", "Array.clear(t)"],
    ["numbers(n)", "Array.unique(t)"],
    ["numbers(n)", "Array.clone(t)"],
    ["SortedArray(table.create(n, 0))", "t:Find(0/0)"],
    ["{ ('x'):rep(n), ('x'):rep(n) }", "table.sort(t)"],
    ["{ ('x'):rep(n), ('x'):rep(n) }", "table.find(t, t[2])"],
    ["{ ('x'):rep(n), ('x'):rep(n) }", "Array.unique(t)"],
    ["{ Dictionary({ [('x'):rep(n)] = 1 }), ('X'):rep(n) }", "t[1]:get(t[2])"],
    ["('x'):rep(n)", "inspect(t)"],
    ["{ [('x'):rep(n)] = 1 }", "inspect(t)"],
  ])("with %s, %s", (argument, action) => {
    const [small, large] = [2e4, 2e5].map((n) => {
      const lua = instance({ globals: { n } });
      lua.eval(`t = ${argument}`);
      lua.eval(`for _ = 1, 10 do ${action} end`);
      return lua.usage.steps;
    });
    expect(large).toBeGreaterThan(5 * small);
  });
});

test.each([
  "local t = numbers(1e5) local function f() table.where(t, function(n) return n > 0 or f() end) end f()",
  "local t = numbers(1e5) local function f() table.sort(t, f) end f()",
  "Array.map(endless(), tostring)",
  "inspect(table.create(1e3, ('x'):rep(1e5)))",
])("what only the library holds counts as memory: %s", (source) => {
  const lua = instance({ limits: { memoryBytes: 8e6 } });
  expect(() => lua.eval(source)).toThrow(expect.objectContaining({ limit: "memoryBytes" }));
});
