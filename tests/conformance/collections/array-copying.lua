local Array = require("Array")
local inner = { "x" }
local a = Array({ inner, inner })
print(a:copy() ~= a, a:copy()[1] == inner, a:shallowClone() ~= a, a:shallowClone()[1] == inner) --> true	true	true	true
local deep = a:clone()
print(deep[1] == inner, deep[1] == deep[2], deep[1][1], getmetatable(deep) == Array) --> false	true	x	true
local plain = { 1 }
print(Array.join(plain, { 2, 3 }, {}, plain), #plain, getmetatable(plain)) --> {1, 2, 3, 1}	1	nil
print(pcall(Array.join, plain, 2)) --> false	bad argument #2 to 'Array.join' (table expected, got number)
print(Array.unique({ 2, "2", 1, 2.0, 1, true })) --> {2, 2, 1, true}
