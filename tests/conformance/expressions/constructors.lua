-- dialect: lua54
local function three() return 1, 2, 3 end
print(#{ three() }, #{ three(), three() }, #{ (three()) }, #{ three(), x = 1 }) --> 3	4	1	1
local t = { "a", [1] = "b", x = 1, ["x"] = 2; "c", }
print(t[1], t[2], t.x) --> a	c	2
local order = {}
local function note(value) order[#order + 1] = value return value end
t = { [note(1)] = note(2), note(3), k = note(4) }
print(table.concat(order)) --> 1234
