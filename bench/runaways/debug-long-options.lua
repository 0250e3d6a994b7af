-- Every letter of the options is described.
local options = ('Sn'):rep(1e5)
while true do debug.getinfo(1, options) end
