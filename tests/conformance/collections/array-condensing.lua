local Array = require("Array")
local holed = { [2] = "a", [3] = false, [5] = "-", [100] = "b", key = "kept" }
print(Array.gCondense(holed), Array.gCondense(holed, "-"), holed[100]) --> {a, false, -, b}	{a, false, b}	b
Array.condense(holed, false)
print(table.concat(holed, " "), holed[5], holed[100], holed.key) --> a - b	nil	nil	kept
