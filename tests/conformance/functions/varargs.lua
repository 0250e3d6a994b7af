-- dialect: lua54
local function count(...) return select("#", ...), ... end
print(count(nil, nil)) --> 2	nil	nil
print((count(1, 2)), table.pack(count()).n, select(-1, 1, 2, 3)) --> 2	1	3
