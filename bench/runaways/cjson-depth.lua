local cjson = require("cjson")
cjson.decode_max_depth(1e9)
cjson.encode_max_depth(1e9)
local deep = cjson.decode(("["):rep(5e4) .. ("]"):rep(5e4))
while true do cjson.encode(deep) end
