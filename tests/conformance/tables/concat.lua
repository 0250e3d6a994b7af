-- dialect: lua54
print(table.concat({ 1, 2.5, "x" }), table.concat({ 1, 2, 3 }, 0), table.concat({ 1, 2, 3 }, ",", 2)) --> 12.5x	10203	2,3
print(table.concat({}, ",") == "", table.concat({ 1 }, ",", 2, 1) == "") --> true	true
print(table.concat({ [math.maxinteger] = "end" }, ",", math.maxinteger, math.maxinteger)) --> end
print(table.concat(setmetatable({}, { __index = function(_, i) return i end, __len = function() return 3 end }))) --> 123
print(pcall(table.concat, { 1, {} })) --> false	invalid value (table) at index 2 in table for 'concat'
print(pcall(table.concat, { 1 }, ",", 1, 2)) --> false	invalid value (nil) at index 2 in table for 'concat'
print(pcall(table.concat, {}, {})) --> false	bad argument #2 to 'table.concat' (string expected, got table)
print(pcall(table.concat)) --> false	bad argument #1 to 'table.concat' (table expected, got no value)
