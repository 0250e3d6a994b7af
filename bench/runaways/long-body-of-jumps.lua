local parts = {}
for i = 1, 2000 do parts[i] = ("x = x + 1 "):rep(10) .. `goto l{i} ::l{i}::` end
load("local x = 0 while true do " .. table.concat(parts, " ") .. " end")()
