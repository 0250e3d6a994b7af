-- Prints how much longer ten times the work takes, and how the predicates compare with loops in Lua.
local function best(action, size)
  local least = math.huge
  for _ = 1, 3 do
    local start = os.clock()
    action(size)
    least = math.min(least, os.clock() - start)
  end
  return least
end

local function range(n)
  local list = {}
  for i = 1, n do list[i] = i end
  return list
end

local function scale(name, size, action)
  print(("| %s | %.1f× |"):format(name, best(action, 10 * size) / best(action, size)))
end

scale("`s = s .. x`", 1e4, function(n) local s = "" for _ = 1, n do s = s .. "x" end end)
scale("the same, with reads", 1e4, function(n) local s = "" for _ = 1, n do s = s .. "x" s:byte(-1) end end)
scale("a queue", 1e5, function(n) local q = {} for i = 1, n do q[i], q[i - 50] = i, nil end end)
scale("an array filled backwards", 1e5, function(n) local t = {} for i = n, 1, -1 do t[i] = i end end)
scale("distinct keys", 1e5, function(n) local t = {} for i = 1, n do t["k" .. i] = i end end)
scale("draining with `next`", 3e3, function(n) local t = range(n) for _ = 1, n do t[next(t)] = nil end end)
scale("a long source file", 1e4, function(n) load(("x = 1 + 2\n"):rep(n))() end)
if not table.where then return end

local Array, SortedArray = require("Array"), require("SortedArray")
local function isEven(n) return n % 2 == 0 end
local function isZero(n) return n == 0 end
scale("`removeWhere`", 1e5, function(n) table.removeWhere(range(n), isEven) end)
scale("`transform`", 1e5, function(n) table.transform(range(n), isEven) end)
scale("`unique`", 1e5, function(n) Array.unique(range(n)) end)
scale("`condense`", 1e5, function(n) Array.condense(range(n), 5) end)
scale("`GetIntersection`", 1e5, function(n) local a = SortedArray.new(range(n)) a:GetIntersection(a) end)

local function versus(name, test, loop)
  local lists = {}
  for i = 1, 6 do lists[i] = range(3e5) end
  local native = best(function() table[name](table.remove(lists), test) end)
  print(("| `%s` ÷ a loop in Lua | %.2f× |"):format(name, native / best(function() loop(table.remove(lists), test) end)))
end

local function search(t, f) for i = 1, #t do if f(t[i]) then return t[i], i end end end
local function compact(t, f)
  local n, kept = #t, 0
  for i = 1, n do if not f(t[i]) then kept = kept + 1 t[kept] = t[i] end end
  for i = n, kept + 1, -1 do t[i] = nil end
end
versus("where", isEven, function(t, f) local r = {} for i = 1, #t do if f(t[i]) then r[#r + 1] = t[i] end end end)
versus("count", isEven, function(t, f) local n = 0 for i = 1, #t do if f(t[i]) then n = n + 1 end end end)
versus("first", isZero, search)
versus("contains", isZero, search)
versus("removeWhere", isEven, compact)
versus("transform", isEven, function(t, f) for i = 1, #t do t[i] = f(t[i]) end end)
