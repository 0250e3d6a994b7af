-- dialect: luau
print(10 / 2, 1e15, 0.1 + 0.2, 2 ^ 53 + 1, -7 % 3, "10" + 1, vector.create(1, 2, 3) * 2)
--> 5	1000000000000000	0.30000000000000004	9007199254740992	2	11	2, 4, 6
print(pcall(loadstring("local t return t.x", "=x"))) --> false	x:1: attempt to index nil with 'x'
