-- dialect: lua54
local function none() end
local function two() return 1, 2 end
print(two(), two()) --> 1	1	2
print((two()), none(), (none())) --> 1	nil	nil
local a, b, c = two()
print(a, b, c) --> 1	2	nil
a, b, c = two(), 10
print(a, b, c, select("#", none()), two() + 1) --> 1	10	nil	0	2
