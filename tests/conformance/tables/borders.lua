-- dialect: lua54
print(#{ 1, nil, 3 }, #table.pack(nil, nil, nil), #{ 1, nil, 3, nil, nil }) --> 3	0	1
local t = {}
for i = 1000, 1, -1 do t[i] = i end
t[2 ^ 53] = "big"
print(#t, t[1.0], t[1 << 53]) --> 1000	1	big
for key in pairs(t) do t[key] = nil end
print(next(t)) --> nil
