/** What the JIT assumes from the tree-walker's feedback, and what happens when that stops being true. */
import { expect, test } from "vitest";
import { Lua } from "../../src/embed/index.js";
import { jit } from "../../src/jit/index.js";

/** Results and steps must be the tree-walker's. Gives the generated code. */
function compiledFor(source) {
  const printed = [];
  const compiling = new Lua({ jit: jit.with({ print: (text) => printed.push(text) }) });
  const walking = new Lua();
  expect(compiling.eval(source)).toEqual(walking.eval(source));
  expect(compiling.usage.steps).toBe(walking.usage.steps);
  expect(printed).not.toEqual([]);
  return printed;
}

test.each(["a + b", "a - b", "a * b", "a // b", "a % b", "-a"])(
  "%s is compiled once for integers and floats that come by turns",
  (expression) => {
    const printed = compiledFor(`local function f(a, b) return ${expression} end
      local some = { 7, -3, 2.0, 0.5 }
      for i = 1, 1e5 do f(some[i % 4 + 1], some[i // 4 % 4 + 1]) end
      local all = { 7, 0, 0.0, -0.0, -2.5, 1 << 52, (1 << 53) - 1, math.mininteger, 0 / 0, 1 / 0, "3", {} }
      local results = {}
      for _, a in ipairs(all) do
        for _, b in ipairs(all) do results[#results + 1] = tostring(select(2, pcall(f, a, b))) end
      end
      return results`);
    expect(printed.filter((text) => /^\/\/ The function at .*:1\n/.test(text))).toHaveLength(1);
  },
);

test.each([
  "function Base.name() return 'replaced' end",
  "function Middle.name() return 'nearer' end",
  "object.name = function() return 'own' end",
  "Base.name = nil",
  "Middle.__index = { name = function() return 'other' end }",
  "Middle.__index = function() return type end",
  "Middle.__index = nil",
  "setmetatable(Middle, nil)",
  "setmetatable(object, nil)",
  "object = 'text'",
  "object = nil",
])("a compiled method call notices %s", (change) => {
  for (const fields of [0, 100]) {
    const printed = compiledFor(`local function class(parent)
        local new = setmetatable({}, parent)
        new.__index = new
        for i = 1, ${fields} do new["field" .. i] = i end
        return new
      end
      local Base = class()
      local Middle = class(Base)
      function Base.name() return "base" end
      local object = setmetatable({}, Middle)
      local function ask(object) return (object:name()) end
      for i = 1, 1e5 do ask(object) end
      ${change}
      return { pcall(ask, object) }`);
    expect(printed.join("")).toContain("indexSlot");
  }
});

test.each([
  "string.upper = string.lower",
  "getmetatable('').__index = { upper = string.len }",
  "getmetatable('').__index = nil",
])("a compiled call of a string's method notices %s", (change) => {
  const printed = compiledFor(`local function shout(text) return (text:upper()) end
    for i = 1, 1e5 do shout("Hey") end
    ${change}
    return { pcall(shout, "Hey") }`);
  expect(printed.join("")).toContain("indexSlot");
});

test("a compiled call with many arguments takes any callee", () => {
  compiledFor(`local function call(f) return (f(1, 2, 3, 4, 5, 6)) end
    local function sum(a, b, c, d, e, f) return a + b + c + d + e + f end
    for i = 1, 1e5 do call(sum) end
    local yielding = coroutine.wrap(function() return call(function(...) coroutine.yield(...) end) end)
    return {
      call(function(a) return a end), call(function(...) return select("#", ...) end), call(math.max),
      call(setmetatable({}, { __call = function(_, ...) return sum(...) end })),
      select(2, pcall(call, 1)), yielding(),
    }`);
});
