-- dialect: luau
-- Types are parsed, and otherwise ignored.
type Item = { name: string, weight: number, count: number? }

local function weigh(bag: { Item }): number
  local total = 0
  for _, item in bag do
    total += item.weight * (item.count or 1)
  end
  return total
end

const LIMIT = 1_000
local grams = weigh({
  { name = "apple", weight = 180, count = 4 },
  { name = "book", weight = 450 },
})

print(`{grams} g is {if grams > LIMIT then "too heavy" else "fine"}`)
print(vector.magnitude(vector.create(3, 4, 0)))
