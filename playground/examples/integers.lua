-- dialect: lua54
-- Integers have all 64 bits, and wrap around as in C.
local PRIME <const> = 0x100000001b3

local function fnv1a(text)
  local hash = 0xcbf29ce484222325
  for i = 1, #text do
    hash = (hash ~ text:byte(i)) * PRIME
  end
  return hash
end

print(("%016x"):format(fnv1a("moon")))
print(math.maxinteger, math.maxinteger + 1 == math.mininteger)
print(7 // 2, 7 / 2, 2^53)
