-- dialect: lua54
local t = { "a", [2.5] = "b" }
print(next(t, 1)) --> 2.5	b
print(next(t, 2.5)) --> nil
print(pcall(next, t, "absent")) --> false	invalid key to 'next'
