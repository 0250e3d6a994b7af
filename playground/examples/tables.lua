-- Search and filter with functions, in place of loops.
local stock = {
  { name = "rope", price = 4 },
  { name = "lamp", price = 25 },
  { name = "map", price = 8 },
  { name = "sword", price = 90 },
}

local function isCheap(item) return item.price < 10 end

for _, item in table.where(stock, isCheap) do
  print(`{item.name} costs only {item.price}`)
end

table.removeWhere(stock, isCheap)
print("left:", #stock, stock[1].name, stock[2].name)

-- `pack` counts its arguments, even those that are nil.
local packed = table.pack("a", nil, nil)
print("packed:", packed.n)
