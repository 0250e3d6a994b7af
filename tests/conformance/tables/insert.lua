-- dialect: lua54
local t = {}
table.insert(t, "b") table.insert(t, 1, "a") table.insert(t, 3, "d") table.insert(t, 3.0, "c")
print(table.concat(t), select("#", table.insert(t, nil)), #t) --> abcd	0	4
table.insert(setmetatable({}, { __index = t, __newindex = t, __len = function() return #t end }), 2, "-")
print(table.concat(t)) --> a-bcd
print(pcall(table.insert, t, 0, "x")) --> false	bad argument #2 to 'table.insert' (position out of bounds)
print(pcall(table.insert, t, 7, "x")) --> false	bad argument #2 to 'table.insert' (position out of bounds)
print(pcall(table.insert, t, 1.5, "x")) --> false	bad argument #2 to 'table.insert' (number has no integer representation)
print(pcall(table.insert, t)) --> false	wrong number of arguments to 'insert'
print(pcall(table.insert, t, 1, 2, 3)) --> false	wrong number of arguments to 'insert'
print(pcall(table.insert, setmetatable({}, { __len = function() return "x" end }), 1)) --> false	object length is not an integer
