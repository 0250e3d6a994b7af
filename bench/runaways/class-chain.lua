local p = {}
for i = 1, 1000 do p[i] = {} end
while true do last = Box.new({ last, p }) end
