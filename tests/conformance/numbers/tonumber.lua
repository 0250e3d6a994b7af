-- dialect: lua54
print(tonumber("10"), tonumber(" 0x10 "), tonumber("1e1"), tonumber("1e"), tonumber(""), tonumber("1 2"))
--> 10	16	10.0	nil	nil	nil
print(tonumber("007"), tonumber("999999999999999"), tonumber("9223372036854775808"), tonumber("inf"))
--> 7	999999999999999	9.2233720368548e+18	nil
print(tonumber("z", 36), tonumber("-ff", 16), tonumber("8", 8), tonumber("1.0", 10), tonumber({}))
--> 35	-255	nil	nil	nil
print(pcall(tonumber, "1", 99)) --> false	bad argument #2 to 'tonumber' (base out of range)
