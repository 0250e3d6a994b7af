-- Varargs and multiple results.
local function sum(...)
  local total = 0
  for i = 1, select("#", ...) do total = total + select(i, ...) end
  return total
end

local function divide(a, b) return a // b, a % b end
local function rotate(first, ...) return sum(...), first, ... end

local result = 0
for i = 1, 300000 do
  local quotient, remainder = divide(i, 7)
  local packed = table.pack(rotate(quotient, remainder, divide(i, 3)))
  local copy = { table.unpack(packed, 1, packed.n) }
  result = (result + #copy + sum(table.unpack(copy))) % 1000003
end
assert(result == 154986, result)
