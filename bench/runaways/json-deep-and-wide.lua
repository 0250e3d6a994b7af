local json = json or require("json")
local t = {}
for i = 1, 1e4 do t[i] = {} end
for _ = 1, 990 do t = { t } end
while true do json.encode(t) end
