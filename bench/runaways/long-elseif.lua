load("local x = 0 while true do if x == 1 then " .. ("elseif x == 1 then "):rep(1e4) .. " end end")()
