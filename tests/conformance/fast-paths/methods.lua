-- dialect: lua54
local Base = { name = function() return "base" end }
local Derived = setmetatable({}, { __index = Base })
local metatable = { __index = Derived }
local object = setmetatable({}, metatable)
-- Computed keys give a table a shape of its own, which then grows in place.
for index = 1, 20 do object["field" .. index], Derived["field" .. index] = index, index end

local function name() return object:name() end
print(name(), name()) --> base	base
Derived["na" .. "me"] = function() return "derived" end
print(name()) --> derived
rawset(object, "name", function() return "own" end)
print(name()) --> own
object.name, Derived.name = nil, nil
print(name()) --> base

metatable.__index = function() return coroutine.yield() end
local resume = coroutine.wrap(name)
resume()
print(resume(function(self) return rawequal(self, object) end)) --> true
