-- dialect: lua54
print(math.floor(-1.5), math.ceil(-1.5), math.floor(3), math.abs(-3), math.abs(math.mininteger))
--> -2	-1	3	3	-9223372036854775808
print(math.modf(-3.75)) --> -3	-0.75
print(math.fmod(-7, 2), math.fmod(7, -2), math.fmod(7.5, 2), pcall(math.fmod, 1, 0))
--> -1	1	1.5	false	bad argument #2 to 'math.fmod' (zero)
print(math.tointeger(3.0), math.tointeger(3.5), math.ult(1, -1), math.max(1, 2.5, -1), math.min(3))
--> 3	nil	true	2.5	3
