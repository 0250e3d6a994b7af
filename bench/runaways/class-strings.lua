box = box or Box.new()
for i = 1, math.huge do box:add(("x"):rep(1e5) .. i) end
