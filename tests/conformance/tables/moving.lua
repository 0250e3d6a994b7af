-- dialect: lua54
print(table.concat(table.move({ 1, 2, 3 }, 1, 3, 2), ","), table.concat(table.move({ 1, 2, 3 }, 2, 3, 1), ","))
--> 1,1,2,3	2,3,3
print(table.move({ [1e6] = "far" }, 1, 1e6, 2, {})[1e6 + 1]) --> far
print(table.unpack({ 1, 2, 3 }, 2)) --> 2	3
print(table.unpack({ 1, nil, 3 }, 0, 4)) --> nil	1	nil	3	nil
print(select("#", table.unpack({}, 1, 0)), table.pack(nil, nil).n) --> 0	2
print(pcall(table.insert, { 1 }, 5, 0))
--> false	bad argument #2 to 'table.insert' (position out of bounds)
