-- dialect: lua54
print("10" + 1, "0x10" * 1, "1e1" // 1, 1 .. 2, tonumber("  5  "), tonumber("z", 36), tonumber("1e"))
--> 11	16	10.0	12	5	35	nil
