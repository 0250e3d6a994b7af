local json = json or require("json")
local text = '"' .. ([[\ud800\n]]):rep(1e6) .. '"'
while true do json.encode(json.decode(text)) end
