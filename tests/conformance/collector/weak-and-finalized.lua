-- dialect: lua54
local cache, notes = setmetatable({}, { __mode = "v" }), setmetatable({}, { __mode = "k" })
do
  local key = {}
  cache[1], notes[key] = {}, { key }
  setmetatable({}, { __gc = function() print("finalized") end }) --> finalized
end
collectgarbage()
print(cache[1], next(notes)) --> nil	nil
