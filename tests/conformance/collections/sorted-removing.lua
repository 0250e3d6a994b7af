local s = require("SortedArray").new({ 5, 2, 2, 4, 1, 3 })
print(s:RemoveElement(2), s:RemoveElement(9), s:RemoveElement(2, function() return false end), s) --> 2	nil	nil	SortedArray<[1, 2, 3, 4, 5]>
print(s:RemoveIndex(), s:RemoveIndex(2), s:RemoveIndex(0), s:RemoveIndex(4), s) --> 5	2	nil	nil	SortedArray<[1, 3, 4]>
