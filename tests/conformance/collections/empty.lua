local Array, SortedArray = require("Array"), require("SortedArray")
local empty = Array()
print(empty:copy(), empty:clone(), empty:join(), empty:sub(1), empty:slice(), empty:splice(0)) --> {}	{}	{}	{}	{}	{}
print(empty:unique(), empty:gCondense(), empty:choices(0), empty:invert(), empty:shuffle()) --> {}	{}	{}	{}	{}
print(empty:last(), empty:pick(), empty:find(1), empty:binarySearch(1), empty:removeAt(1)) --> nil	nil	nil	nil	nil
print(empty:isEmpty(), empty:isArray(), empty:compare({}), empty:remove(1)) --> true	true	true	false
print(empty:reverse()(), empty:mipairs(1)(), empty:iterate()()) --> nil	nil	nil

local sorted = SortedArray.new()
print(sorted:Find(1), sorted:RemoveElement(1), sorted:RemoveIndex(), sorted:SortElement(1)) --> nil	nil	nil	nil
print(sorted:Reduce(error), sorted:ReduceRight(error, "start"), #sorted:Slice(-2)) --> nil	start	0
print(sorted:GetIntersection(sorted), sorted:Clone()) --> SortedArray<[]>	SortedArray<[]>
