local cjson = require("cjson.safe")
while true do cjson = cjson.new() end
