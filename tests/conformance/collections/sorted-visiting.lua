local s = require("SortedArray").new({ 30, 2, 100, 45 })
local function above(limit) return function(n) return n > limit end end
local function minus(a, b) return a - b end
print(s:Some(above(99)), s:Some(above(100)), s:Every(above(1)), s:Every(above(2))) --> true	false	true	false
print(s:Reduce(minus), s:Reduce(minus, 200), s:ReduceRight(minus), s:ReduceRight(minus, 2)) --> -173	23	23	-175
local pair = s:SliceToSortedArray(0, 2)
pair:ForEach(print)
--> 2	1	SortedArray<[2, 30]>
--> 30	2	SortedArray<[2, 30]>
pair:Reduce(print) --> 2	30	2	SortedArray<[2, 30]>
pair:ReduceRight(print) --> 30	2	1	SortedArray<[2, 30]>
print(coroutine.wrap(s.Reduce)(pair, coroutine.yield, false)) --> false	2	1	SortedArray<[2, 30]>
for index, value in pair:Iterator() do print(index, value) end
--> 1	2
--> 2	30
print(s:Concat(), s:Concat("-", 2, 3), s:Unpack(2, 3)) --> 23045100	30-45	30	45
