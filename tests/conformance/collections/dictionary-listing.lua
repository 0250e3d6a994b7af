local inspect = require("inspect")
local content = { a = 1, b = { c = 2 } }
local d = require("Dictionary")(content)
print(inspect(d:convertKeys()), inspect(d:convertValues())) --> { "a", "b" }	{ 1, { c = 2 } }
print(inspect(d:descendKeys()), inspect(d:descendValues())) --> { "a", "b", "c" }	{ 1, { c = 2 }, 2 }

content.b.root = content
local copy, twin = d:replicateCreated(), d:replicateEverything()
d:set("c", 3)
print(copy.b.c, copy.b.root == copy, getmetatable(copy), #d:descendKeys()) --> 2	true	nil	4
print(twin:get("c"), twin:get("root") == twin.UserContent) --> 2	true
