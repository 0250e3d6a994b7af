local list = table.create(1e5, 1e300 / 3)
while true do table.concat(list) end
