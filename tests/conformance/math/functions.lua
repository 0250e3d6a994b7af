-- dialect: lua54
print(math.sqrt(16), math.exp(0), math.log(8, 2), math.log(1000, 10), math.log(1), math.huge, math.pi)
--> 4.0	1.0	3.0	3.0	0.0	inf	3.1415926535898
print(math.sin(0), math.cos(0), math.tan(0), math.asin(1), math.acos(1), math.atan(1, -1))
--> 0.0	1.0	0.0	1.5707963267949	0.0	2.3561944901923
print(math.deg(math.pi), math.rad(180), pcall(math.sqrt, "x"))
--> 180.0	3.1415926535898	false	bad argument #1 to 'math.sqrt' (number expected, got string)
