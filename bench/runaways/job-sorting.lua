-- Library calls that span many shares.
local list = table.create(2e4, 1)
while true do table.sort(list) end
