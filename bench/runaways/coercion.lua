local s = (" "):rep(4e6) .. "1"
while true do for _ = s, 0 do end end
