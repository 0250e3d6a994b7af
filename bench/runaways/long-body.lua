load("local x = 0 while true do " .. ("x = x + 1 "):rep(2e4) .. " end")()
