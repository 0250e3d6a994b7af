-- 64-bit hashing: SplitMix64 feeding FNV-1a. Needs 64-bit integers.
local state, hash, buckets = 0, 0xCBF29CE484222325, 0
for _ = 1, 2500000 do
  state = state + 0x9E3779B97F4A7C15
  local mixed = (state ~ (state >> 30)) * 0xBF58476D1CE4E5B9
  mixed = (mixed ~ (mixed >> 27)) * 0x94D049BB133111EB
  mixed = mixed ~ (mixed >> 31)
  hash = (hash ~ (mixed & 0xFF)) * 0x100000001B3
  buckets = buckets + hash % 1009
end

local result = hash ~ buckets
assert(result == 2705132075110011049, result)
