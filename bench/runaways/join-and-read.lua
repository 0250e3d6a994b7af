local s = ("x"):rep(8e6)
while true do (s .. "y"):byte(1) end
