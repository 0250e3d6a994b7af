-- dialect: lua54
local t, i = {}, 1
i, t[i] = i + 1, "first"
local a, b, c = (function() return 1, 2 end)()
print(i, t[1], a, b, c) --> 2	first	1	2	nil
