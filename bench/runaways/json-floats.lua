local json = json or require("json")
local t = {}
for i = 1, 1e5 do t[i] = 1e300 / i end
while true do json.decode(json.encode(t)) end
