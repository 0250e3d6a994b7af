-- 32-bit hashing: a table-driven CRC, FNV-1a and a xorshift generator.
local crcTable = {}
for byte = 0, 255 do
  local crc = byte
  for _ = 1, 8 do
    crc = crc & 1 == 1 and 0xEDB88320 ~ (crc >> 1) or crc >> 1
  end
  crcTable[byte] = crc
end

local crc, fnv, state = 0xFFFFFFFF, 0x811C9DC5, 12345
for _ = 1, 3000000 do
  state = state ~ ((state << 13) & 0xFFFFFFFF)
  state = state ~ (state >> 17)
  state = state ~ ((state << 5) & 0xFFFFFFFF)
  local byte = state & 0xFF
  crc = crcTable[(crc ~ byte) & 0xFF] ~ (crc >> 8)
  fnv = ((fnv ~ byte) * 16777619) & 0xFFFFFFFF
end

local result = (crc ~ fnv) & 0x3FFFFFFF
assert(result == 263379575, result)
