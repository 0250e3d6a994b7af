-- dialect: lua54
local metatable = {}
local a, b, plain = setmetatable({}, metatable), setmetatable({}, metatable), {}
local function equal(x, y) return x == y end
print(equal(a, b), equal(a, a), equal(a, plain), equal(a, 1)) --> false	true	false	false
metatable.__eq = function() return true end
print(equal(a, b), equal(plain, a), equal(a, 1)) --> true	true	false
metatable.__eq = nil
print(equal(a, b), equal(1.0, 1), equal(1 << 60, 1 << 60), equal(print, print)) --> false	true	true	true
