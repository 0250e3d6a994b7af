local Module = require("array-module")
local a = Module({ "x", "y", "z", name = "y", colour = "red", [10] = "far", ["2"] = "text" })
print(a:find("y"), a:find("red"), a:find("far"), a:find("blue"), a:find(nil)) --> 2	colour	10	-1	-1
print(a:contains("red"), a:contains("blue")) --> true	false
print(a:exists(function(key, value) return key == "colour" and value == "red" end), a:exists(rawequal)) --> true	false
local swapped = a:map(function(key, value) if key ~= "name" then return value, key end end)
print(swapped.y, swapped.red, swapped:find(10)) --> 2	colour	far
print(a:removeAt("colour"), a.colour, a:removeAt("colour"), a:removeAt(10), a:removeAt("2"), a) --> red	nil	nil	far	text	{x, y, z}
print(a:removeAt(1.0), a:removeAt("2"), a:removeAt(9), a) --> x	z	nil	{y}
print(a:remove("y"), a.name, a:remove("y"), a.name, a:remove("y"), next(a)) --> true	y	true	nil	false	nil
print(pcall(Module.removeAt, a)) --> false	bad argument #2 to 'array-module.removeAt' (key expected, got nil)
print(pcall(Module.removeAt, table.freeze({ key = 1 }), "key")) --> false	attempt to modify a readonly table
print(coroutine.wrap(Module.exists)({ key = 1 }, coroutine.yield)) --> key	1
print(Module({ 1 }):copy():find(2), require("Array")({ 1 }):find(2)) --> -1	nil
