-- dialect: lua54
local source, target = { 1, 2 }, { "a" }
print(table.move(source, 1, 2, 2, target) == target, table.concat(target)) --> true	a12
print(table.move(source, 2, 1, 1) == source, table.move({}, 1, 1, 1, target)[1]) --> true	nil
print(pcall(table.move, {}, 0, math.maxinteger, 1)) --> false	bad argument #3 to 'table.move' (too many elements to move)
print(pcall(table.move, {}, 1, 2, math.maxinteger)) --> false	bad argument #4 to 'table.move' (destination wrap around)
print(pcall(table.move, {}, 1, 2)) --> false	bad argument #4 to 'table.move' (number expected, got no value)
print(pcall(table.move, {}, 1, 2, 1, 5)) --> false	bad argument #5 to 'table.move' (table expected, got number)
