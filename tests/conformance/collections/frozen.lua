-- No method changes a frozen list, and each says why not.
local Array, SortedArray = require("Array"), require("SortedArray")
local attempts = {
  { Array.add, 1 }, { Array.addAll, { 1 } }, { Array.remove, 1 }, { Array.removeAt, 1 },
  { Array.clear }, { Array.condense, 1 }, { Array.swap, 1, 2 }, { Array.invert }, { Array.sort },
  { Array.shuffle }, { Array.new }, { SortedArray.new }, { SortedArray.Insert, 1 },
  { SortedArray.RemoveElement, 2 }, { SortedArray.RemoveIndex }, { SortedArray.Sort },
  { SortedArray.SortIndex, 1 }, { table.insert, 1 }, { table.remove }, { table.sort },
  { table.clear }, { table.move, 1, 1, 2 }, { rawset, 1, 1 }, { setmetatable, {} },
}
local list = table.freeze({ 2, 1 })
for index, attempt in attempts do
  local _, problem = pcall(attempt[1], list, table.unpack(attempt, 2))
  assert(problem:find("attempt to modify a readonly table"), index)
end
print(#attempts, table.unpack(list)) --> 24	2	1
