local nested: Map<string, List<List<number>>> = { 1 }
local single: List<number> = { 2 }
print(nested[1], single[1]) --> 1	2
local function two() return 1, 2 end
print(two() :: number) --> 1
print(-(1 :: any) :: number + 2, (("a" :: any) :: string):upper(), (2 :: number) < 3) --> 1	A	true
local function same<T>(value: T): T return value end
local object = { same = function(_, value) return value end }
print(same<<number>>(1), same<<List<string>>>("s"), object:same<<number>>(3)) --> 1	s	3
local type, export, typeof = type, {}, 4
type(export)
export.type = type "text"
print(export.type, typeof) --> string	4
