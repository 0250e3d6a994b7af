local text, kept = ("a"):rep(200), {}
while true do kept[#kept + 1] = { text:sub(1, 60):reverse(), (text:gsub(".", "b")) } end
