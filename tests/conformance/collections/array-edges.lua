local Array, Module = require("Array"), require("array-module")
local function range(n) local a = Array() for i = 1, n do a:add(i) end return a end
print(range(6):sub(2, 4), range(6):slice(3, 6), range(9):splice(3, 5), require("tablua.array") == Array)
--> {2, 3, 4, 5}	{3, 4, 5, 6}	{1, 2, 3, 9}	true
print(Array():last(), Array():pick(), Array():removeAt(1), Array():every(error), Array():unique())
--> nil	nil	nil	true	{}
print(Array({ false, false }):unique(), Array({ false }):find(false), Array.isArray({ 1, nil, 3 }))
--> {false}	1	false
local a = range(2)
print(pcall(a.add, a, nil) or pcall(a.add, a, 1, 9) or pcall(a.addAll, a, 5) or pcall(a.sort, a, error) or a)
--> {1, 2}
print(pcall(Array.add, table.freeze({}), 1)) --> false	attempt to modify a readonly table
print(coroutine.wrap(a.map)(a, coroutine.yield)) --> 1	1
a[3] = a
local clone = a:clone()
print(clone[3] == clone, clone ~= a) --> true	true
print(Module({ 5 }):find(6), Module({ 5 }):exists(function(key) return key == 1 end), Module({ 5 }):map(function(key, value) return key, -value end))
--> -1	true	{-5}
