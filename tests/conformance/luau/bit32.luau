print(bit32.band(), bit32.bor(), bit32.bxor(1, 3, 7), bit32.bnot(-1), bit32.band(2 ^ 32 + 5, "7"), bit32.btest(1, 2))
--> 4294967295	0	5	0	5	false
print(bit32.lshift(1, 31), bit32.lshift(1, 32), bit32.lshift(8, -2), bit32.rshift(-1, 28), bit32.rshift(1, -4))
--> 2147483648	0	2	15	16
print(bit32.arshift(2 ^ 31, 31), bit32.arshift(2 ^ 30, 40), bit32.lrotate(2 ^ 31, 1), bit32.rrotate(1, -33))
--> 4294967295	0	1	2
print(bit32.extract(0xABCD, 4, 8), bit32.extract(4, 2), bit32.replace(0xFF, 0x10, 0, 4), bit32.byteswap(0x01020304))
--> 188	1	240	67305985
print(bit32.countlz(0), bit32.countlz(255), bit32.countrz(0), bit32.countrz(96)) --> 32	24	32	5
print(pcall(bit32.extract, 0, 30, 3)) --> false	trying to access non-existent bits
print(pcall(bit32.extract, 0, -1)) --> false	invalid argument #2 to 'extract' (field cannot be negative)
print(pcall(bit32.replace, 0, 0, 0, 0))
--> false	invalid argument #4 to 'replace' (width must be positive)
