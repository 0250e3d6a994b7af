local t = { "a", false, "a", 2 }
print(table.find(t, "a"), table.find(t, "a", 2), table.find(t, false), table.find(t, 2.0)) --> 1	3	2	4
print(table.find(t, "2"), table.find(t, "a", 9), table.find({ 1, nil, 3 }, 3), table.find({ key = 1 }, 1)) --> nil	nil	nil	nil
print(table.find({ 0 / 0 }, 0 / 0), table.find({ 1, setmetatable({}, { __eq = function() return true end }) }, {})) --> nil	2
print(pcall(table.find, t, "a", 0)) --> false	bad argument #3 to 'table.find' (index out of range)
print(pcall(table.find, t)) --> false	bad argument #2 to 'table.find' (value expected)
print(pcall(table.find, "a", "a")) --> false	bad argument #1 to 'table.find' (table expected, got string)
