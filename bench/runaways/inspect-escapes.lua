local text = ("\0"):rep(4e6)
while true do require("inspect")(text) end
