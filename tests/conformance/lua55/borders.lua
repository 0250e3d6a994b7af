-- dialect: lua55
print(#{ 1, nil, 3 }, #{ nil, 2 }, #{ 1, 2, nil, 4 }, #{ 1, nil, 3, 4 }) --> 1	0	2	1
print(#{ 1, nil, 3, x = 1 }, #table.pack(1, nil, 3)) --> 1	1

local function count(...) return #{ ... } end
local function named(...rest) return #rest end
print(count(1, nil, 3), named(1, nil, 3)) --> 1	1
print(table.unpack({ pcall(function() return nil, "why" end) })) --> true

local t = { 1, nil, 3 }
t[2] = 2
print(#t) --> 3

local sparse = {}
sparse[4], sparse[3], sparse[1] = 4, 3, 1
print(#sparse) --> 1
