-- dialect: lua54
local counters = {}
for i = 1, 2 do counters[i] = function() i = i + 10 return i end end
print(counters[1](), counters[1](), counters[2]()) --> 11	21	12
local _ENV = { print = print, x = 5 }
print(x) --> 5
