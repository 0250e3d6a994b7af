local Array = require("Array")
local a = Array({ 2, 4, 1, 3 })
a:swap(1, 4)
print(a) --> {3, 4, 1, 2}
a:invert()
print(a) --> {2, 1, 4, 3}
a:sort()
print(a) --> {1, 2, 3, 4}
a:sort(function(x, y) return x > y end)
print(a) --> {4, 3, 2, 1}
print(pcall(Array.swap, a, 1, 5)) --> false	bad argument #3 to 'Array.swap' (position out of bounds)
a:add("x")
print(pcall(a.sort, a) or a) --> {4, 3, 2, 1, x}
