-- dialect: lua54
print(2 ^ 3 ^ 2, -2 ^ 2, 2 ^ -1, not 1 == 2, -3 % 5, 1 + 2 * 3 - 4 / 2) --> 512.0	-4.0	0.5	false	2	5.0
print(1 .. 2 .. 3, 1 + 1 .. 2, "a" .. "b" == "ab", #"ab" + 1) --> 123	22	true	3
print(1 | 2 ~ 3 & 4 << 1, 1 << 2 + 1, 1 < 2 == true, nil or false and 1, 10 - 3 - 2)
--> 3	8	true	false	5
