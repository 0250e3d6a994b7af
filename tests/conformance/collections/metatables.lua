local Array, SortedArray = require("Array"), require("SortedArray")
local locked = setmetatable({ 2, 1 }, { __metatable = false })
for _, Class in { Array, SortedArray, (require("array-module")) } do
  assert(select(2, pcall(Class, locked)):find("cannot change a protected metatable"))
  assert(select(2, pcall(Class.new, locked)):find("cannot change a protected metatable"))
end
print(getmetatable(locked), locked[1], locked[2]) --> false	2	1

-- What leaves the metatable alone may have any.
print(Array.copy(locked), require("Dictionary")(locked):count(), getmetatable(locked)) --> {2, 1}	2	false

-- One that is not protected is replaced, as by setmetatable.
print(SortedArray.new(Array(setmetatable({ 2, 1 }, {})))) --> SortedArray<[1, 2]>
