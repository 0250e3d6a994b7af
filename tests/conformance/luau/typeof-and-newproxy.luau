print(typeof(nil), typeof(1), typeof(print), typeof(vector.one), typeof(buffer.create(0)))
--> nil	number	function	vector	buffer
print(type(vector.one), type(buffer.create(0)), typeof(setmetatable({}, { __type = "Own" })), _VERSION)
--> vector	buffer	table	Luau
print(type(newproxy()), getmetatable(newproxy()), getmetatable(newproxy(false)), newproxy() == newproxy())
--> userdata	nil	nil	false
local proxy = newproxy(true)
local metatable = getmetatable(proxy)
metatable.__index = function(_, key) return key .. "!" end
metatable.__len = function() return 3 end
metatable.__type = "Own"
print(proxy.name, #proxy, typeof(proxy)) --> name!	3	userdata
print(pcall(newproxy, proxy))
--> false	invalid argument #1 to 'newproxy' (nil or boolean expected, got userdata)
