import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Lua } from "../../src/embed/index.js";
import { Lua as NodeLua } from "../../src/node/index.js";
import { restore, save } from "../../src/snapshot/index.js";

const DIALECTS = ["lua", "lua54", "lua55", "lua51", "luau"];

/** Runs `before`, and then `after` both there and in a restored instance. Gives what both have printed. */
function acrossSave(before, after, options = {}, Class = Lua) {
  const outputs = ["", ""];
  const [first, second] = outputs.map((_, index) => {
    const write = (text) => void (outputs[index] += text);
    return new Class({ ...options, stdout: write, stderr: write });
  });
  first.eval(before, { name: "before" });
  restore(second, save(first));
  for (const lua of [first, second]) lua.eval(after, { name: "after" });
  expect(outputs[1]).toBe(outputs[0]);
  return outputs[0].trimEnd().replaceAll("\t", " ");
}

// prettier-ignore
const KEPT = [
  ["numbers", "t = { 2, 2.0, -0.0, 0/0, 1/0, math.mininteger, (1 << 53) + 1, -(1 << 53), 2^53, 0.1 }",
    "print(t[1], t[2], t[3], t[4] ~= t[4], table.unpack(t, 5))",
    "2 2.0 -0.0 true inf -9223372036854775808 9007199254740993 -9007199254740992 9.007199254741e+15 0.1"],
  ["bytes", "s = '\\0\\255é'", "print(s:byte(1, -1))", "0 255 195 169"],
  ["identity and cycles", "a = {} b = { a, a } a[b] = a", "print(b[1] == b[2], a[b] == a)", "true true"],
  ["metatables", "t = setmetatable({}, { __index = function(_, k) return k .. '!' end })", "print(t.x)", "x!"],
  ["the order of next", "t = { z = 1, a = 2, [0.5] = 3, m = 4 } t.a = nil t.b = 5",
    "for k in pairs(t) do print(k) end", "z\n0.5\nm\nb"],
  ["a traversal whose key was cleared", "k = {} t = { [k] = 1, x = 2 } t[k] = nil", "print(next(t, k))", "x 2"],
  ["the border of a table with holes", "t = { 1, nil, 3, nil, 5, nil }", "print(#t) t[7] = 7 print(#t)", undefined],
  ["frozenness", "t = table.freeze({ 1 })", "print(table.isfrozen(t), (pcall(rawset, t, 1, 2)))", "true false"],
  ["weakness", "k = {} t = setmetatable({ k }, { __mode = 'v' })",
    "collectgarbage() print(#t) k = nil collectgarbage() print(#t)", "1\n0"],
  ["finalizers, in order", "t = {} for i = 1, 3 do t[i] = setmetatable({}, { __gc = function() print(i) end }) end",
    "t = nil collectgarbage()", "3\n2\n1"],
  ["a finalizer of garbage", "collectgarbage('stop') setmetatable({}, { __gc = function() print('gone') end })",
    "print(collectgarbage('isrunning')) collectgarbage()", "false\ngone"],
  ["shared upvalues", "local n = 0 function add() n += 1 end function get() return n end add()", "add() print(get())", "2"],
  ["names and lines", "\n\nfunction fail(t) return t.x.y end", "print(pcall(fail, {}))",
    "false before:3: attempt to index a nil value (field 'x')"],
  ["a new coroutine", "co = coroutine.create(print)", "coroutine.resume(co, 1)", "1"],
  ["dead coroutines", "a = coroutine.create(math.abs) coroutine.resume(a, 1)\nb = coroutine.create(function() error('x') end) coroutine.resume(b)",
    "print(coroutine.resume(a)) print(debug.traceback(b), coroutine.close(b))", undefined],
  ["the main thread", "main = coroutine.running()", "print(type(main))", "thread"],
  ["gmatch", "words = ('a bb ccc'):gmatch('%a+') words()", "print(words(), words(), words())", "bb ccc"],
  ["utf8.codes and ipairs", "f, g = utf8.codes('é'), ipairs({})", "print(f('é', 0), g({ 'a' }, 0))", "1 1 a"],
  ["json.null, and empty lists", "t = json.decode('{\"a\":null,\"b\":[],\"c\":{}}')", "print(t.a == json.null, json.encode(t))",
    'true {"a":null,"b":[],"c":{}}'],
  ["changes to the libraries", "string.shout = string.upper string.upper = nil math = nil say = print",
    "say(('a'):shout(), string.upper, math)", "A nil nil"],
  ["math.random", "math.random()", "print(math.random(1 << 40), math.random())", undefined],
  ["warnings", "warn('@on')", "warn('careful')", "Lua warning: careful"],
  ["modules", "counter = require('counter') counter.add()", "print(require('counter') == counter, counter.add())", "true 2"],
  ["an Array's iterator", "a = require('Array').new({ 1, 2, 3 }) step = a:iterate(2) step()", "for _, v in step do print(v) end print(a)", "2\n3\n{1, 3}"],
  ["the collections", "Array = require('Array') a = Array.new({ 3, 1, 2 }) d = require('Dictionary').new()",
    "print(getmetatable(a) == getmetatable(require('Array').new()), require('Array') == Array, type(d))", "true true table"],
];

test.each(KEPT)("a save keeps %s", (_, before, after, expected) => {
  const modules = { counter: "local n = 0 return { add = function() n += 1 return n end }" };
  const printed = acrossSave(before, after, { json: true, debug: true, modules });
  expect(printed).not.toBe("");
  if (expected !== undefined) expect(printed).toBe(expected);
});

// prettier-ignore
test.each([
  ["luau", "v = vector.create(1, 2, 3) t = { [v] = 1 }", "print(v, t[vector.create(1, 2, 3)])", "1, 2, 3 1"],
  ["luau", "b = buffer.create(4) buffer.writeu8(b, 1, 7) t = { b, b }", "print(buffer.readu8(t[2], 1), t[1] == b)", "7 true"],
  ["lua51", "function f() return x end setfenv(f, { x = 1 }) math.randomseed(7)", "print(f(), math.random(1000) > 0)", "1 true"],
  ["lua51", "p = newproxy(true) getmetatable(p).__len = function() return 3 end", "print(#newproxy(p))", "3"],
  ["lua55", "collectgarbage('param', 'pause', 300)", "print(collectgarbage('param', 'pause'))", "300"],
])("in %s, a save keeps %s", (dialect, before, after, expected) => {
  expect(acrossSave(before, after, { dialect })).toBe(expected);
});

// prettier-ignore
test.each([
  ["debug.setmetatable(0, { __index = math }) debug.getregistry().x = 1", "print((-1):abs(), debug.getregistry().x)", "1 1"],
  ["f = load(string.dump(function(a) return a + 1 end, true))", "print(f(1), pcall(f))", "2 false ?:-1: attempt to perform arithmetic on a nil value"],
  ["getmetatable(io.stdout).__index.say = io.stdout.write", "io.stdout:say('said')", "said"],
  ["out, shut = io.stdout, io.tmpfile() shut:close()", "out:write(io.type(shut), ' ', tostring(out == io.stdout))", "closed file true"],
  ["cjson = require('cjson').new() cjson.encode_number_precision(3)", "print(cjson.encode(math.pi), require('cjson').encode(0.12345))", "3.14 0.12345"],
])("with Node's libraries, a save keeps %s", (before, after, expected) => {
  expect(acrossSave(before, after, { dialect: "lua54" }, NodeLua)).toBe(expected);
});

test.each(DIALECTS)("all of %s's libraries can be saved", (dialect) => {
  const listing = `local function list(t) for k, v in pairs(t) do print(k, type(v)) end end
    list(_G) for _, library in pairs(_G) do if type(library) == "table" then list(library) end end`;
  const options = { dialect, json: true };
  expect(acrossSave("", listing, { ...options, io: true, debug: true })).toContain("pcall");
  expect(acrossSave("", listing, options, NodeLua)).toContain("pcall");
});

test("a chunk's source is stored once", () => {
  const lua = new Lua();
  const empty = save(lua).length;
  lua.eval(`--${"x".repeat(100_000)}\nt = {} for i = 1, 100 do t[i] = function() return i end end`);
  expect(save(lua).length - empty).toBeLessThan(103_000);
});

test("depth is no limit", () => {
  const before = `for i = 1, 1e6 do list = { list } end
    for i = 1, 2e4 do local inner = f f = function() return inner end end
    for i = 1, 2e4 do co = coroutine.wrap(co or print) end`;
  const after = "local n = 0 while list do n, list = n + 1, list[1] end print(n)";
  expect(acrossSave(before, after)).toBe("1000000");
});

/** Makes objects, and then stores values in them, as the numbers in `...` say. */
const GRAPH = `local choices, taken = { ... }, 0
  local function pick(list) taken = taken + 1 return list[choices[taken % #choices + 1] % #list + 1] end
  local values = { true, false, 0, 1, 2, 3, 4, 7, -1, 2.0, 0.5, -1 / math.huge, 2^53, 1e308, 9007199254740993, "", "a", "b", "\\255", print }
  local tables = {}
  local makers = {
    function() tables[#tables + 1] = {} return tables[#tables] end,
    function() tables[#tables + 1] = { pick(values), nil, pick(values), a = pick(values) } return tables[#tables] end,
    function() local held = pick(values) return function() return held end end,
    function()
      local held = pick(values)
      local thread = coroutine.wrap(function(...) while true do coroutine.yield(...) end end)
      thread(held)
      return thread
    end,
  }
  makers[1]()
  for _ = 1, #choices / 8 do values[#values + 1] = pick(makers)() end
  local changes = {
    function(t) rawset(t, pick(values), pick(values)) end,
    function(t) rawset(t, pick(values), nil) end,
    function(t) rawset(t, #t + 1, pick(values)) end,
    function(t) rawset(t, pick({ 1, 2, 3, 4, 5, 6, 7, 8, 9, 17 }), pick(values) or nil) end,
    function(t) setmetatable(t, pick(tables)) end,
  }
  function change() for _ = 1, #choices do pick(changes)(pick(tables)) end end
  change()

  function describe()
    local numbers, queue = {}, {}
    local function show(value)
      if type(value) ~= "table" and type(value) ~= "function" then return type(value) .. tostring(value) end
      if not numbers[value] then queue[#queue + 1] = value numbers[value] = #queue end
      return "@" .. numbers[value]
    end
    show(values)
    for _, object in ipairs(queue) do
      if type(object) == "table" then
        print(#object, show(getmetatable(object)))
        for key, value in next, object do print(show(key), show(value)) end
      elseif object ~= print then
        print(show(object()))
      end
    end
  end`;

describe.each(DIALECTS)("in %s", (dialect) => {
  test("a random graph of values comes back the same, and changes in the same way", () => {
    const choices = fc.array(fc.nat(1000), { minLength: 8, maxLength: 150, size: "max" });
    const property = fc.property(choices, (numbers) => {
      const before = GRAPH.replace("...", numbers.join());
      expect(acrossSave(before, "describe() change() describe()", { dialect })).toContain("@");
    });
    fc.assert(property, { seed: 1, numRuns: Number(process.env.RANDOM_PROGRAMS ?? 30) });
  });
});
