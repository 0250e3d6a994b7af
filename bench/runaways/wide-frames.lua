load("local function f() local a" .. (", a"):rep(190) .. " return 1 + f() end while true do pcall(f) end")()
