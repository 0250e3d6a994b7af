local list = table.create(2e6, 0)
while true do table.move(list, 1, 2 ^ 40, 2 ^ 41, {}) end
