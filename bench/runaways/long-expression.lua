load("local x = 1 while true do local _ = x" .. (" + x"):rep(5e4) .. " end")()
