local p = {}
for i = 1, 1000 do p[i] = {} end
box = box or Box.new()
while true do box:add(p) end
