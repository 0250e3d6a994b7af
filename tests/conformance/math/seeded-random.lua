-- dialect: lua54
math.randomseed(42)
print(math.random(100), math.random(), math.random(0), math.random(-5, 1 << 60))
--> 50	0.54688311243421	-3807604385970496171	177101407732369978
print(math.floor(-1.5), math.fmod(-7, 2), math.max(1, 2.5), math.tointeger(3.0), math.ult(1, -1), math.modf(-2.5))
--> -2	-1	2.5	3	true	-2	-0.5
