local Array = require("Array")
local a = Array({ "a", "b", "c" })
local function visited(iterator)
  local text = ""
  for index, value in iterator do text ..= index .. value end
  return text
end
print(visited(a:reverse()), visited(a:mipairs(2)), visited(a:mipairs(1)), visited(a:iterate())) --> 3c2b1a	2b3c1a	1a2b3c	1a2b3c
print(pcall(Array.mipairs, a, 4)) --> false	bad argument #2 to 'Array.mipairs' (position out of bounds)
for index, value in a:iterate("gone") do
  if value ~= "b" then a[index] = "gone" end
  assert(#a == 3)
end
print(a) --> {b}
