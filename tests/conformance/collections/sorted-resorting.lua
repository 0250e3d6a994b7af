local SortedArray = require("SortedArray")
local s = SortedArray.new({ 10, 20, 30 })
s[1] = 35
print(s:SortIndex(1), s:Concat(" ")) --> 3	20 30 35
s[3] = 5
print(s:SortIndex(3), s:SortIndex(2), s:Concat(" ")) --> 1	2	5 20 30
s[1], s[3] = 9, 8
print(s:Sort() == s, s:Concat(" ")) --> true	8 9 20
print(pcall(SortedArray.SortIndex, s, 4)) --> false	bad argument #2 to 'SortedArray.SortIndex' (position out of bounds)

local moved = { key = 1 }
local records = SortedArray.new({ { key = 3 }, moved, { key = 2 } }, function(a, b) return a.key < b.key end)
moved.key = 4
print(records:SortElement(moved), records[3] == moved, records:SortElement({ key = 2 })) --> 3	true	nil
