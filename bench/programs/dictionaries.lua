-- String-keyed dictionaries: counting, traversing, deleting.
local words = {}
for i = 1, 20000 do words[i] = "word" .. (i * 7919) % 10007 end

local result = 0
for round = 1, 120 do
  local counts = {}
  for _, word in ipairs(words) do counts[word] = (counts[word] or 0) + 1 end
  for i = round, #words, 3 do counts[words[i]] = nil end
  for word, count in pairs(counts) do result = result + count + #word end
end
assert(result == 3986161, result)
