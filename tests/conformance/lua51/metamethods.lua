-- dialect: lua51
local function yes() return true end
print(#setmetatable({}, { __len = function() return 5 end })) --> 0
local proxy = newproxy(true)
getmetatable(proxy).__len = function() return "any" end
print(#proxy, #newproxy(proxy)) --> any	any
local never = setmetatable({}, { __eq = function() return false end })
print(never == never) --> true
local a, b = setmetatable({}, { __eq = yes, __lt = yes }), setmetatable({}, { __eq = yes, __lt = yes })
print(a == b, a < b, a <= b, a == never) --> true	true	false	false
print(pcall(loadstring("return ... < 1", "=x"), a)) --> false	x:1: attempt to compare table with number
for _ in pairs(setmetatable({}, { __pairs = error })) do end
for _ in ipairs(setmetatable({}, { __index = error })) do end
print(unpack(setmetatable({ 2, 1 }, { __index = error }), 1, 3)) --> 2	1	nil
print(tostring(setmetatable({}, { __name = "Named" })):match("%a+")) --> table
