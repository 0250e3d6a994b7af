-- Allocation: short-lived trees beside a long-lived one, and linked lists.
local function grow(depth)
  if depth == 0 then return {} end
  return { left = grow(depth - 1), right = grow(depth - 1) }
end

local function size(tree)
  return tree.left and 1 + size(tree.left) + size(tree.right) or 1
end

local old, result = grow(15), 0
for _ = 1, 120 do
  result = result + size(grow(11))
  local list
  for i = 1, 4000 do list = { i, list } end
  while list do result, list = result + list[1] % 3, list[2] end
end
result = result + size(old)
assert(result == 1036935, result)
