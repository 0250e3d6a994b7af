local kept, padding = {}, (" "):rep(5e5)
while true do kept[#kept + 1] = load("return '" .. ("x"):rep(70) .. "'" .. padding)() end
