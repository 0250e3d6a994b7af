local list = {}
for index = 1, 5e4 do list[index] = { [index] = index } end
while true do require("Array").clone(list) end
