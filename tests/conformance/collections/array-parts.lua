local Array = require("Array")
local a = Array({ 1, 2, 3, 4 })
print(a:sub(3), a:sub(2, 2), a:sub(3, 9), a:sub(2, 0), a:sub(5), a:sub(-2)) --> {3, 4}	{2, 3}	{3, 4}	{}	{}	{3, 4}
print(a:slice(3), a:slice(2, 2), a:slice(0, 9), a:slice(3, 2), a:slice(2, -2)) --> {3, 4}	{2}	{1, 2, 3, 4}	{}	{2, 3}
print(a:splice(1, 2, "x", "y"), a:splice(0, 0, "x"), a:splice(2, 9), a:splice(9, 1, "x")) --> {1, x, y, 4}	{x, 1, 2, 3, 4}	{1, 2}	{1, 2, 3, 4, x}
print(pcall(Array.splice, a, 1, -1)) --> false	bad argument #3 to 'Array.splice' (must not be negative)
print(a) --> {1, 2, 3, 4}
