-- Each call has an exit that hands over hundreds of values, and the loop's types settle in 60 attempts.
local s = "local u, t = 1, { x = 1 } local function f() u = 1 end return function(z) "
for i = 1, 60 do s = s .. "local a" .. i .. " = 1 " end
local e = "f(" .. ("t.x,"):rep(60) .. "0)"
for _ = 1, 8 do e = "f(" .. ("u,"):rep(98) .. e .. ")" end
s = s .. "while z do local q = " .. e .. " "
for i = 1, 59 do s = s .. "a" .. i .. " = a" .. i + 1 .. " " end
local g = load(s .. "a60 = z end end")()
while true do g() end
