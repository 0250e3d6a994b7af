local proxy = setmetatable({ "raw" }, { __index = { 1, 2 }, __len = function() return 2 end, __newindex = error })
table.insert(proxy, "added")
print(table.concat(proxy, " "), table.getn(proxy), table.maxn({ [2.5] = 1 })) --> raw added	2	2.5
print(table.remove(proxy), rawlen(table.move(proxy, 1, 2, 2)), unpack(proxy)) --> added	2	raw	raw
print(#proxy, rawlen(proxy), getmetatable(proxy) ~= nil) --> 2	2	true
local t = { 1 }
table.insert(t, 5, "far")
print(t[5], select("#", table.remove(t, 9)), select("#", table.remove({}))) --> far	0	0
print(table.find({ 1, 2, 1 }, 1, 2), table.concat(table.create(2, 10 / 2), ","), table.pack(nil, nil).n)
--> 3	5,5	2
print(table.foreach({ 5 }, function(k, v) return k + v end), table.foreachi({ 1, 2 }, math.max)) --> 6	1
print(pcall(table.concat, { {} })) --> false	invalid value (table) at index 1 in table for 'concat'
print(pcall(table.insert, t, 1, 2, 3)) --> false	wrong number of arguments to 'insert'
print(pcall(table.create, -1)) --> false	invalid argument #1 to 'create' (size out of range)
print(pcall(table.freeze, table.freeze({})))
--> false	invalid argument #1 to 'freeze' (table is already frozen)
print(pcall(table.clone, setmetatable({}, { __metatable = 1 })))
--> false	invalid argument #1 to 'clone' (table has a protected metatable)
print(pcall(table.clear, table.freeze({}))) --> false	attempt to modify a readonly table
print(pcall(unpack, {}, 1, 1e4)) --> false	too many results to unpack
