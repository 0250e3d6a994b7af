-- dialect: lua54
local refuse = function() error("not raw") end
local t = setmetatable({}, { __index = refuse, __newindex = refuse, __eq = refuse, __len = refuse })
print(rawget(t, "k"), rawset(t, "k", 1) == t, t.k, rawlen(t), rawequal(t, {})) --> nil	true	1	0	false
t.k = 2
print(t.k) --> 2
