local json = json or require("json")
local kept = {}
for i = 1, math.huge do kept[i] = json.decode(('{"a%d":1,"b":{"c%d":2}}'):format(i, i)) end
