-- dialect: lua54
local guarded = setmetatable({}, { __metatable = "hidden" })
print(getmetatable(guarded), pcall(setmetatable, guarded, {}))
--> hidden	false	cannot change a protected metatable
print(getmetatable("").__index == string, getmetatable(1)) --> true	nil
print(tostring(setmetatable({}, { __name = "Point" })):match("^Point: 0x%x+$") ~= nil) --> true
