local cjson = require("cjson.safe")
local text = "0x" .. ("f"):rep(5e6) .. "z"
while true do cjson.decode(text) end
