load("local x while true do " .. ("x = {{}, {}} "):rep(2e3) .. " end")()
