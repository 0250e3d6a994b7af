local json = json or require("json")
json.decode("[" .. ("{},"):rep(3e6) .. "{}]")
