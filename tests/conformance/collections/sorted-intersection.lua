local SortedArray = require("SortedArray")
local s = SortedArray.new({ 1, 2, 2, 2, 5, 7 })
print(s:GetIntersection(SortedArray.new({ 0, 2, 2, 7, 8 })), s:GetIntersection(SortedArray.new({ 3 }))) --> SortedArray<[2, 2, 7]>	SortedArray<[]>
local function shorter(a, b) return #a < #b end
local words, others = SortedArray.new({ "a", "bb", "cc" }, shorter), SortedArray.new({ "CC", "ddd" }, shorter)
print(#words:GetIntersection(others), words:GetIntersection(others, function(a, b) return a:upper() == b end)) --> 0	SortedArray<[cc]>
s:GetIntersection(require("Array")({ 1 })) -- error: InvalidSortedArray
