-- dialect: lua54
local t = { 3, 1, 2 }
table.insert(t, 1, 9) table.sort(t, function(a, b) return a > b end)
print(table.concat(t, ","), table.remove(t, 1), table.unpack(table.move(t, 1, 3, 2)))
--> 9,3,2,1	9	3	3	2	1
