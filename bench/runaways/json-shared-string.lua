local json = json or require("json")
local t, s = {}, ("\0"):rep(1e6)
for i = 1, 1e4 do t[i] = s end
json.encode(t)
