local SortedArray = require("SortedArray")
local s = SortedArray.new({ "ccc", "a" }, function(a, b) return #a < #b end)
print(s:Insert("bb"), s:Insert("BB"), s:Insert("b2"), s:Insert(""), s) --> 2	3	4	1	SortedArray<[, a, bb, BB, b2, ccc]>
print(s:Find("bb"), s:Find("b2"), s:Find("zz"), s:Find("longer")) --> 3	5	nil	nil
print(s:Find("B2", function(value, element) return value == element:upper() end)) --> 5
print(s:Find("bb", nil, nil, 4), s:Find("b2", nil, nil, 1, 4), s:Find("BB", nil, nil, 4, 4)) --> nil	nil	4
print(s:Find(3, function(n, element) return #element == n end, function(a, b) return (tonumber(a) or #a) < (tonumber(b) or #b) end)) --> 6
print(pcall(SortedArray.Insert, s)) --> false	bad argument #2 to 'SortedArray.Insert' (value expected, got nil)

local comparisons, numbers = 0, {}
for i = 1, 1024 do numbers[i] = i end
SortedArray.new(numbers, function(a, b) comparisons += 1 return a < b end)
comparisons = 0
print(numbers:Find(700), comparisons < 16) --> 700	true
