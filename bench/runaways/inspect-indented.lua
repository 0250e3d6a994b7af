local tree = setmetatable({}, { __tostring = function() return ("\n"):rep(8e6) end })
for _ = 1, 90 do tree = { tree } end
return require("inspect")(tree)
