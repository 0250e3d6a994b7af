-- Every function that calls back, with each kind of list and each kind of callback.
local inspect, Array, SortedArray = require("inspect"), require("Array"), require("SortedArray")
local visitors = {
  where = table.where, first = table.first, contains = table.contains, count = table.count,
  removeWhere = table.removeWhere, transform = table.transform, foreachi = table.foreachi,
}
for _, name in { "count", "exists", "every", "filter", "map", "forEach" } do
  visitors[`Array.{name}`] = Array[name]
end
for _, name in { "ForEach", "Some", "Every", "Map", "Filter", "MapFilter" } do
  visitors[`SortedArray.{name}`] = SortedArray[name]
end

local function sample() return { 3, false, "x", 4 } end
local function test(value) return if value == "x" then true else nil end
local function proxy(list)
  return setmetatable({}, { __index = list, __newindex = list, __len = function() return #list end })
end

--- The results and what has become of the list, as text.
local function outcome(visitor, callback, wrap)
  local list = sample()
  local given = if wrap then wrap(list) else list
  local results = table.pack(visitor(given, callback))
  if results[1] == given then results[1] = "itself" end
  return inspect({ results, list })
end

local checked = 0
for name, visitor in visitors do
  local expected = outcome(visitor, test)
  assert(outcome(visitor, test, proxy) == expected, `{name} through a proxy`)

  local thread = coroutine.create(outcome)
  local _, result = coroutine.resume(thread, visitor, coroutine.yield)
  while coroutine.status(thread) == "suspended" do _, result = coroutine.resume(thread, test(result)) end
  assert(result == expected, `{name} with a callback that yields`)

  local list = sample()
  local succeeded, problem = pcall(visitor, list, function() error("refused", 0) end)
  assert(not succeeded and problem == "refused" and inspect(list) == inspect(sample()), `{name} with an error`)

  assert(pcall(visitor, {}, error), `{name} on an empty list`)
  assert(select(2, pcall(visitor, sample(), 5)):find("bad argument #2"), `{name} without a callback`)
  assert(select(2, pcall(visitor, nil, test)):find("bad argument #1"), `{name} without a list`)
  local writes = name == "removeWhere" or name == "transform"
  assert(pcall(visitor, table.freeze(sample()), test) ~= writes, `{name} on a frozen list`)
  checked += 1
end
print(checked) --> 19
