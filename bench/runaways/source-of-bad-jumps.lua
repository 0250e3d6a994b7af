local labels = {}
for i = 1, 1e4 do labels[i] = "::l" .. i .. "::" end
local source = table.concat(labels) .. "while x do " .. ("do break z end "):rep(6e3) .. "end"
while true do load(source) end
