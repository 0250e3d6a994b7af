load("local x = 0 while true do " .. ("repeat x = x + 1 until true "):rep(5e3) .. " end")()
