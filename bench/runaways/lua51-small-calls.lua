while true do tonumber("1", 2) pcall(next, {}, 1) pcall(loadstring, "?") end
