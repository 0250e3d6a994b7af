local metatable = {}
local original = table.freeze(setmetatable({ 1, nil, 3, inner = {} }, metatable))
local copy = table.clone(original)
print(copy == original, copy.inner == original.inner, getmetatable(copy) == metatable, table.isfrozen(copy)) --> false	true	true	false
copy[1], copy.added = "changed", true
print(original[1], original.added, copy[1], copy[3]) --> 1	nil	changed	3
print(pcall(table.clone, setmetatable({}, { __metatable = false }))) --> false	bad argument #1 to 'table.clone' (table has a protected metatable)
print(pcall(table.clone, 1)) --> false	bad argument #1 to 'table.clone' (table expected, got number)
