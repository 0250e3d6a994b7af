local json = json or require("json")
local fields, stem = {}, ("k"):rep(17000)
for i = 1000, 1500 do fields[#fields + 1] = '"' .. stem .. i .. '":1' end
local text = "{" .. table.concat(fields, ",") .. "}"
fields = nil
while true do json.decode(text) end
