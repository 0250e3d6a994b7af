local kept = {}
for i = 1, 2.1e5 do kept[i] = {} end
while true do local _ = { {}, {}, {}, {} } end
