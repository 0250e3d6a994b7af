local function yes() return true end
local a, b = setmetatable({}, { __eq = yes, __lt = yes }), setmetatable({}, { __eq = yes, __lt = yes })
local stranger = setmetatable({}, { __eq = function() return true end, __lt = function() return true end })
print(a == b, a == stranger, a < b, a <= b) --> true	false	true	false
print((pcall(function() return a < stranger end)), (pcall(function() return a < 1 end))) --> false	false
print(pairs(setmetatable({}, { __pairs = error })) == pairs({})) --> true
for _, v in ipairs(setmetatable({ "raw" }, { __index = { 1, 2 } })) do print(v) end --> raw
print(setmetatable({}, { __idiv = function() return "idiv" end }) // 1) --> idiv
print((tostring(setmetatable({}, { __name = "Named" })):match("^%a+"))) --> table
print(pcall(loadstring("return #...", "=chunk"), setmetatable({}, { __len = yes })))
--> false	chunk:1: '__len' must return a number
