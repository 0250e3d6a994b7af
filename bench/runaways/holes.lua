local t = { table.unpack({ 1, [9e5] = 1 }, 1, 9e5) }
while true do next(t, 1) end
