local calls = 0
local function above(n, limit) calls += 1 return n > limit end
print(table.first({ 1, 5, 9 }, above, 2)) --> 5	2
print(table.contains({ 1, 5, 9 }, above, 2), calls) --> true	4
print(table.first({ 1 }, above, 2)) --> nil
print(table.contains({ 1 }, above, 2), table.contains({ 1 }, tostring)) --> false	true
print(table.first({ 1, false }, function(value) return not value end)) --> false	2
print(pcall(table.contains, {}, "x"))
--> false	bad argument #2 to 'table.contains' (function expected, got string; to look for a value, use table.find)
