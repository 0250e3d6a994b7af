-- dialect: lua54
local function failure(source) return (select(2, pcall(load(source, "=s")))) end
loop = {}
setmetatable(loop, { __index = loop, __newindex = loop, __tostring = function() return {} end })
print(failure("return loop.x")) --> s:1: '__index' chain too long; possible loop
print(failure("loop.x = 1")) --> s:1: '__newindex' chain too long; possible loop
print(failure("tostring(loop)")) --> s:1: '__tostring' must return a string
