while true do pcall(apply, error, "x") end
