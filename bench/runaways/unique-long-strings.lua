local text = ("x"):rep(4e6)
local list = table.create(1e5, text .. "a")
list[1] = text .. "b"
require("Array").unique(list)
