local SortedArray = require("SortedArray")
local letters = SortedArray.new({ "e", "d", "c", "b", "a" }, function(a, b) return a < b end)
print(table.concat(letters:Slice(2, 4)), table.concat(letters:Slice(-2)), letters:Insert("c"))
--> cd	de	4
print(SortedArray.new({ 2, 30, 45, 100 }):ReduceRight(function(a, b) return a - b end, 2)) --> -175
print(SortedArray.new():Find(1), SortedArray.new():RemoveIndex(), SortedArray.new():Reduce(error))
--> nil	nil	nil
print(letters:MapToSortedArray(string.upper), letters:MapFilterToSortedArray(function() end), #letters:FilterToSortedArray(type))
--> SortedArray<[A, B, C, C, D, E]>	SortedArray<[]>	6
print(select(2, pcall(letters.GetIntersection, letters, {})):match("InvalidSortedArray"))
--> InvalidSortedArray
print(pcall(letters.Insert, letters, 1) or #letters) --> 6
