print(1e21, 1e20, 1e-7, 0.000001, 1 / 3, 100 // 7, -0, 2 ^ 63)
--> 1e+21	100000000000000000000	1e-07	0.000001	0.3333333333333333	14	-0	9223372036854776000
print(1 / 0, -1 / 0, 0 / 0 ~= 0 / 0, 1 // 0, -1 // 0, 5 % 0 ~= 5 % 0, 5.5 % -2, -7 // 2)
--> inf	-inf	true	inf	-inf	true	-0.5	-4
print(9223372036854775807 + 1, 3 .. "", "0x10" + 0, "2" * "3", -"2", math.type, math.maxinteger)
--> 9223372036854776000	3	16	6	-2	nil	nil
local seen = {}
for i = 1, 0, -0.5 do table.insert(seen, i) end
for i = "1", "2" do table.insert(seen, i) end
print(table.concat(seen, " ")) --> 1 0.5 0 1 2
