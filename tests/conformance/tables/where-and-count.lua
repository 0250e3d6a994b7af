local function between(n, low, high) return n >= low and n <= high end
local t = { 5, 1, 4, 9, key = 4 }
print(table.concat(table.where(t, between, 2, 6), " "), table.count(t, between, 2, 6), #t) --> 5 4	2	4
print(table.where(t, tostring) ~= t, #table.where(t, between, 0, 0), table.count({}, error)) --> true	0	0
print(table.where({ false, 1 }, function(value) return not value end)[1]) --> false

-- The test gets the extra arguments, nils too, and no index.
table.where({ "a" }, print) --> a
table.count({ "a" }, print, nil, "b", nil) --> a	nil	b	nil
print(table.count(t, setmetatable({}, { __call = function(_, n) return n > 4 end }))) --> 2
print(pcall(table.where, t, nil)) --> false	bad argument #2 to 'table.where' (function expected, got nil)
