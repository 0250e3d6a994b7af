-- dialect: lua54
local weak = setmetatable({}, { __mode = "k" })
local kept = {}
local function fill()
  local lost, chained = {}, {}
  weak[lost], weak[kept], weak[chained], weak.name = { lost }, chained, "reached", {}
end
fill()
collectgarbage()
local count = 0
for _ in pairs(weak) do count = count + 1 end
print(count, weak[weak[kept]]) --> 3	reached
