local s = require("SortedArray").new({ 1, 2, 3, 4 }, function(a, b) return a > b end)
local function plain(list) assert(getmetatable(list) == nil) return table.concat(list, " ") end
local function negate(n) return -n end
local function odd(n) return n % 2 == 1 end
local function negateOdd(n) if odd(n) then return -n end end
print(plain(s:Map(negate)), plain(s:Filter(odd)), plain(s:MapFilter(negateOdd)), plain(s:Copy())) --> -4 -3 -2 -1	3 1	-3 -1	4 3 2 1
print(plain(s:Slice()), plain(s:Slice(1, -1)), plain(s:Slice(-9, 1)), #s:Slice(3, 1), #s:MapFilter(odd)) --> 4 3 2 1	3 2	4	0	4

-- The twins keep the comparator.
print(s:MapToSortedArray(negate), s:MapFilterToSortedArray(negateOdd)) --> SortedArray<[-1, -2, -3, -4]>	SortedArray<[-1, -3]>
print(s:FilterToSortedArray(odd):Insert(9), s:SliceToSortedArray(2):Insert(0), s:Clone():Insert(9), #s) --> 1	3	1	4
