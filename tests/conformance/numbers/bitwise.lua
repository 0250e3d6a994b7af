-- dialect: lua54
print(0xFFFFFFFF & -2, 1 << 32, -1 >> 1, ~0, 5 ~ 3, 1 << 64, 1 << -1, 2.0 | 1)
--> 4294967294	4294967296	9223372036854775807	-1	6	0	0	3
print(pcall(load("return 1.5 & 1", "=x"))) --> false	x:1: number has no integer representation
