-- Sorting: the library's, with and without a comparator, and a heap sort in Lua.
local seed = 1
local function draw()
  seed = (seed * 1103 + 12345) % 1000003
  return seed
end

local function heapSort(items)
  local function sink(root, last)
    while root * 2 <= last do
      local child = root * 2
      if child < last and items[child] < items[child + 1] then child = child + 1 end
      if items[root] >= items[child] then return end
      items[root], items[child] = items[child], items[root]
      root = child
    end
  end
  for root = #items // 2, 1, -1 do sink(root, #items) end
  for last = #items, 2, -1 do
    items[1], items[last] = items[last], items[1]
    sink(1, last - 1)
  end
end

local numbers, names, records, heap = {}, {}, {}, {}
for i = 1, 100000 do
  numbers[i], heap[i], records[i] = draw(), draw(), { score = draw() }
  if i <= 40000 then names[i] = "n" .. draw() end
end
table.sort(numbers)
table.sort(names)
table.sort(records, function(a, b) return a.score > b.score end)
heapSort(heap)

local result = numbers[500] + tonumber(names[500]:sub(2)) + records[500].score + heap[500]
assert(result == 1116251, result)
