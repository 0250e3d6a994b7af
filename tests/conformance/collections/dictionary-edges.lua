local content = { a = { x = 1 }, b = { x = 2, X = 3, deep = { y = 4 } } }
content.loop = content
local d = require("Dictionary")(content)
print(pcall(d.get, d, "x")) --> false	key 'x' is ambiguous: a.x and b.x
print(d:get("X"), d:get("y"), d:get("y", "too deep", 2), d:get("nothing")) --> 3	4	too deep	false
