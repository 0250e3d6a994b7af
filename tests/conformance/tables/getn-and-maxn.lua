print(table.getn({ 1, 2, n = 9 }), table.getn(setmetatable({}, { __len = function() return 9 end }))) --> 2	0
print(table.maxn({}), table.maxn({ 1, [10] = 1, ["20"] = 1 }), table.maxn({ 1, [2.5] = 1 }), table.maxn({ [-1] = 1 })) --> 0	10	2.5	0
print(unpack({ 1, 2, 3 }, 2)) --> 2	3
print(pcall(table.getn)) --> false	bad argument #1 to 'table.getn' (table expected, got no value)
print(pcall(table.maxn, 1)) --> false	bad argument #1 to 'table.maxn' (table expected, got number)
