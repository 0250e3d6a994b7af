for _, name in { "Array", "array-module", "SortedArray" } do
  local Class, list = require(name), { 1, 2 }
  assert(Class(list) == list and Class.new(list) == list and Class:new(list) == list)
  assert(#Class() == 0 and #Class.new() == 0 and Class:new() ~= Class)
  assert(select(2, pcall(Class.new, Class, list)) == list)
  local other = { 3 }
  assert(list:new(other) == other)
  local parent = { __index = Class }
  local Subclass = setmetatable({}, parent)
  assert(Subclass:new(other) == other and getmetatable(Subclass) == parent)
  assert(select(2, pcall(Class, require("Dictionary"))):find("list expected, got a class"))
  assert(select(2, pcall(Class.new, 5)):find("table expected, got number"))
  print(Class({ 1 }))
  --> {1}
  --> {1}
  --> SortedArray<[1]>
end
print(require("SortedArray"):new({ 1, 2 }, function(a, b) return a > b end)) --> SortedArray<[2, 1]>
local Dictionary = require("Dictionary")
print(Dictionary:new({ a = 1 }):get("a"), Dictionary.new({ a = 2 }):get("a"), Dictionary:new():count()) --> 1	2	0
print(require("Dictionary++") == Dictionary) --> true
