local metatable = {}
local t = setmetatable({ 1, 2, key = 3, [10] = 4 }, metatable)
print(select("#", table.clear(t)), #t, next(t), getmetatable(t) == metatable) --> 0	0	nil	true
t[1], t.other = "again", "new"
print(#t, t.key, t.other) --> 1	nil	new
print(pcall(table.clear)) --> false	bad argument #1 to 'table.clear' (table expected, got no value)
