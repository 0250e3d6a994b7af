print(math.clamp(-1, 0, 5), math.clamp(9, 0, 5), math.sign(-0.1), math.sign(0 / 0), math.sign(3))
--> 0	5	-1	0	1
print(math.round(0.5), math.round(-2.5), math.round(0.49999999999999994), math.floor(1e100) == 1e100)
--> 1	-3	0	true
print(math.lerp(2, 4, 1.5), math.lerp(0.1, 0.3, 1), math.map(5, 0, 10, 100, 0)) --> 5	0.3	50
print(math.isnan(0 / 0), math.isinf(-math.huge), math.isfinite(1), math.isfinite(0 / 0))
--> true	true	true	false
print(math.pow(2, 10), math.log10(1000), math.ldexp(3, 2), math.atan2(0, -1), math.frexp(12))
--> 1024	3	12	3.141592653589793	0.75	4
print(math.sinh(0), math.cosh(0), math.tanh(100), math.fmod(-5, 3), math.modf(-3)) --> 0	1	1	-2	-3	-0
print(math.noise(1, 2, 3) == 0, math.noise(0.3, 0.6) == math.noise(0.3, 0.6, 0), math.abs(math.noise(0.3)) <= 1)
--> true	true	true
print(math.random(2.9, 2.9), pcall(math.random, 0))
--> 2	false	invalid argument #1 to 'random' (interval is empty)
print(pcall(math.clamp, 1, 2, 0))
--> false	invalid argument #3 to 'clamp' (max must be greater than or equal to min)
print(pcall(math.atan2, 1)) --> false	missing argument #2 to 'atan2' (number expected)
