print(table.concat(table.create(3, "x")), #table.create(2, false), #table.create(0, "x")) --> xxx	2	0
print(#table.create(5), next(table.create(5))) --> 0	nil
local shared = table.create(2, {})
print(shared[1] == shared[2]) --> true
print(pcall(table.create, -1)) --> false	bad argument #1 to 'table.create' (size out of range)
print(pcall(table.create, 1.5)) --> false	bad argument #1 to 'table.create' (number has no integer representation)
print(pcall(table.create)) --> false	bad argument #1 to 'table.create' (number expected, got no value)
print((pcall(table.create, 1 << 40, 0))) --> false
