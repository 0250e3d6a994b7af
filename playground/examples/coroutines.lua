-- dialect: lua54
-- A coroutine turns a recursion into an iterator.
local function permute(letters, count)
  if count <= 1 then
    return coroutine.yield(table.concat(letters))
  end
  for i = count, 1, -1 do
    letters[i], letters[count] = letters[count], letters[i]
    permute(letters, count - 1)
    letters[i], letters[count] = letters[count], letters[i]
  end
end

local function anagrams(...)
  local letters = { ... }
  return coroutine.wrap(function() permute(letters, #letters) end)
end

for word in anagrams("t", "e", "a") do
  print(word)
end
