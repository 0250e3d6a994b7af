local json = json or require("json")
local t = { print }
for _ = 1, 990 do t = { [("\1"):rep(100)] = t } end
while true do pcall(json.encode, t) end
