local a = require("Array")({ 10, 15, 20 })
local function even(n) return n % 2 == 0 end
print(a:count(even), a:exists(even), a:every(even), a:filter(even):every(even)) --> 2	true	false	true
print(a:exists(function(n) return n > 20 end), a:filter(function(_, index) return index > 1 end)) --> false	{15, 20}
print(a:map(function(n, index) return n * index end), a) --> {10, 30, 60}	{10, 15, 20}
a:forEach(print)
--> 10	1
--> 15	2
--> 20	3
a:slice(2):print()
--> 1: 15
--> 2: 20
