-- dialect: lua54
local rising, scrambled = {}, {}
for index = 1, 1000 do rising[index], scrambled[index] = index, index * 377 % 1000 + 1 end
local expected = table.concat(rising, " ")
table.sort(scrambled)
table.sort(rising, function(a, b) return a > b end)
print(table.concat(scrambled, " ") == expected, rising[1], rising[500], rising[1000]) --> true	1000	501	1
