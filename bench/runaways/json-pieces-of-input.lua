local json = json or require("json")
local kept, padding = {}, (" "):rep(1e6)
for i = 1, math.huge do kept[i] = json.decode('["a string of some length ' .. i .. '"]' .. padding) end
