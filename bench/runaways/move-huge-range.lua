table.move(setmetatable({}, {}), 2 ^ 60, 2 ^ 61, 1)
