local function divides(n, divisor) return n % divisor == 0 end
local t = { 2, 1, 4, 6, 3, 8, key = 2 }
print(table.removeWhere(t, divides, 2), table.concat(t, " "), t[3], t[6], t.key) --> 4	1 3	nil	nil	2
print(table.removeWhere(t, divides, 7), #t) --> 0	2
print(table.removeWhere(t, divides, 1), #t) --> 2	0
t = { 2, 1, {} }
print(pcall(table.removeWhere, t, divides, 2) or #t, t[1], t[2]) --> 3	2	1
