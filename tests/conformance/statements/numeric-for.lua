-- dialect: lua54
for i = 1.0, 2 do print(i) end
--> 1.0
--> 2.0
for i = math.maxinteger - 1, math.huge do print(i) end
--> 9223372036854775806
--> 9223372036854775807
for i = 3, 1, -2 do print(i) end
--> 3
--> 1
