-- dialect: lua54
local packed = table.pack(nil, 2, nil)
print(packed.n, table.pack().n, table.unpack(packed, 1, packed.n)) --> 3	0	nil	2	nil
print(select("#", table.unpack({})), table.unpack({ [-1] = "a", [0] = "b" }, -1, 0)) --> 0	a	b
print(table.unpack(setmetatable({}, { __index = function(_, i) return -i end, __len = function() return 2 end }))) --> -1	-2
print(pcall(table.unpack, {}, 1, 1e7)) --> false	too many results to unpack
print(pcall(table.unpack, {}, math.mininteger, math.maxinteger)) --> false	too many results to unpack
table.unpack({}, "x") -- error: bad argument #2 to 'unpack' (number expected, got string)
