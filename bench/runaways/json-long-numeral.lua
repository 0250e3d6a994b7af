local json = json or require("json")
local text = "0." .. ("1"):rep(1e7)
while true do json.decode(text) end
