local Array = require("Array")
local a = Array()
print(a:add("b"), a:add("a", 1), a:add(false, 3), a) --> 1	1	3	{a, b, false}
print(a:addAll({ 1, 2 }), a:addAll({ "x", "y" }, 2), a:addAll({}), a) --> 4	2	8	{a, x, y, b, false, 1, 2}
a = Array({ 1, 2 })
print(a:addAll(a, 2), a) --> 2	{1, 1, 2, 2}
print(pcall(Array.add, a, nil)) --> false	bad argument #2 to 'Array.add' (value expected, got nil)
print(pcall(Array.add, a, 0, 6)) --> false	bad argument #3 to 'Array.add' (position out of bounds)
print(pcall(Array.addAll, a, { 1, nil, 3 }) or pcall(Array.addAll, a, { 1 }, 0) or a) --> {1, 1, 2, 2}
