-- dialect: lua54
print(0.5 + 0.5, 10 / 2, 2 ^ 53, 1e100, -0.0, 1 / 0, 1e15, 0.1 + 0.2)
--> 1.0	5.0	9.007199254741e+15	1e+100	-0.0	inf	1e+15	0.3
print(7 // 2, -7 // 2, 7 % -3, 7.5 // 2, -7.5 % 2, 1 + 1e-20) --> 3	-4	-2	3.0	0.5	1.0
print(2 ^ 53 == 9007199254740993, 2 ^ 63 > math.maxinteger, math.type(1), math.type(1.0))
--> false	true	integer	float
