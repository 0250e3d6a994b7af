-- Building strings: concatenation, format, buffers, and byte-by-byte work.
local result = 0
for round = 1, 60 do
  local lines = {}
  for i = 1, 3000 do
    local name = "item-" .. i .. "/" .. round
    lines[#lines + 1] = string.format("%s=%5d %.2f", name:upper(), i * round, i / 7)
  end
  local text = table.concat(lines, "\n")

  local shifted = {}
  for i = 1, 20000 do shifted[i] = string.char((text:byte(i) + round) % 128) end

  local grown = ""
  for i = 1, 2000 do grown = grown .. text:sub(i, i + 2) end

  result = result + #text + #table.concat(shifted):reverse() + grown:byte(-round)
end
assert(result == 5765483, result)
