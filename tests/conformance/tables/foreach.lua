table.foreach({ "a", key = "b" }, print)
--> 1	a
--> key	b
table.foreachi({ "a", "b", key = "c" }, print)
--> 1	a
--> 2	b

-- Any result but nil ends the loop.
local function second(index, value) if index > 1 then return value, "dropped" end end
print(table.foreach({ 1, false, 3 }, second)) --> false
print(table.foreachi({ 1, false, 3 }, second)) --> false
print(select("#", table.foreach({}, error)), select("#", table.foreachi({}, error))) --> 0	0
print(pcall(table.foreach, {})) --> false	bad argument #2 to 'table.foreach' (function expected, got no value)
print(pcall(table.foreachi, nil, print)) --> false	bad argument #1 to 'table.foreachi' (table expected, got nil)
