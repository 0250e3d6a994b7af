local list = table.create(1e6, 0)
local function filter() table.where(list, filter) end
filter()
