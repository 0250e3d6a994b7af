-- Each branch joins two hundred variables.
local s = "return function(z) "
for i = 1, 190 do s = s .. "local a" .. i .. " = 0.5 " end
s = s .. "while z do "
for i = 1, 189 do s = s .. "if z then a" .. i .. " = a" .. i + 1 .. " end " end
local g = load(s .. "a190 = z end end")()
while true do g() end
