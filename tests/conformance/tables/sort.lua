-- dialect: lua54
local function sorted(t, less) table.sort(t, less) return table.concat(t, " ") end
print(sorted({ 3, -1, 2.5, 3 }), sorted({ "b", "B", "ab", "a" })) --> -1 2.5 3 3	B a ab b
print(sorted({ 1, 3, 2 }, function(a, b) return a > b end), sorted({ 1 }, error)) --> 3 2 1	1
local ranked = { __lt = function(a, b) return a.rank < b.rank end }
local t = {}
for i = 1, 100 do t[i] = setmetatable({ rank = i * 37 % 101 }, ranked) end
table.sort(t)
for i = 1, 100 do assert(t[i].rank == i) end
print(pcall(table.sort, { {}, {} })) --> false	attempt to compare two table values
print(pcall(table.sort, { 1, 2, 3, 4, 5 }, function() return true end)) --> false	invalid order function for sorting
print(pcall(table.sort, { 1, 2 }, 5)) --> false	bad argument #2 to 'table.sort' (function expected, got number)
