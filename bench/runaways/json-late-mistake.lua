local json = json or require("json")
local text = ("\n"):rep(1e7) .. "?"
while true do pcall(json.decode, text) end
