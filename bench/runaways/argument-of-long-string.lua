local s = ("x"):rep(8e6)
while true do host(s) end
