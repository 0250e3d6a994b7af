local p = {}
for i = 1, 1000 do p[i] = {} end
keep = keep or {}
while true do keep[#keep + 1] = remember(p) end
