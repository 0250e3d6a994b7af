-- dialect: lua54
local t = { "a", "b", "c", "d", "e" }
print(table.remove(t), table.remove(t, 1), table.remove(t, 2), table.concat(t)) --> e	a	c	bd
print(table.remove(t, 3), table.remove({}), table.remove({ [0] = "zero" }, 0), #t) --> nil	nil	zero	2
print(select(2, pcall(table.remove, t, 4)):match("%(.*")) --> (position out of bounds)
print(select(2, pcall(table.remove, t, 0)):match("%(.*")) --> (position out of bounds)
local proxy = setmetatable({}, { __index = t, __newindex = t, __len = function() return #t end })
print(table.remove(proxy, 1), table.concat(t)) --> b	d
