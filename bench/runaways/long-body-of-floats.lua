load("local x, y = 1 / 3 while true do " .. ("y = x .. x "):rep(4) .. " end")()
