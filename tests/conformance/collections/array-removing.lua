local Array = require("Array")
local a = Array({ "a", "b", "a", false, "c" })
print(a:remove("a"), a:remove("z"), a:remove(false), a) --> true	false	true	{b, a, c}
print(a:removeAt(0), a:removeAt(4), a:removeAt(2), a) --> nil	nil	a	{b, c}
print(pcall(Array.removeAt, a, "key")) --> false	bad argument #2 to 'Array.removeAt' (number expected, got string)
print(select("#", a:clear()), a, a:add(1)) --> 0	{1}	1
