local text, needle = ("a"):rep(1e7), ("a"):rep(5e4) .. "b" .. ("a"):rep(5e4)
while true do text:find(needle, 1, true) end
