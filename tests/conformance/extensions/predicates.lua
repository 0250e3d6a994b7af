local function above(n, limit) return n and n > limit end
local t = { 1, 5, false, 9 }
print(table.count(t, above, 2), table.contains({}, above), table.first(t, above, 2)) --> 2	false	5	2
print(pcall(table.transform, t, function(n) return n + 1 end) or #t) --> 4
print(coroutine.wrap(table.removeWhere)(t, coroutine.yield), #t) --> 1	4
print(pcall(table.removeWhere, table.freeze({ 1 }), above)) --> false	attempt to modify a readonly table
print(pcall(table.contains, t, 5))
--> false	bad argument #2 to 'table.contains' (function expected, got number; to look for a value, use table.find)
local proxy = setmetatable({}, { __index = t, __len = function() return 2 end })
print(table.unpack(table.where(proxy, above, 0))) --> 1	5
