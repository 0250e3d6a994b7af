local weak, key = setmetatable({}, { __mode = "k" }), {}
local root = key
while true do
  weak[key] = {}
  key = weak[key]
end
