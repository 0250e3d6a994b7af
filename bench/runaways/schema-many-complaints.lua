-- Every element is wrong, and might be an empty list.
local prices = {}
for i = 1, 1e4 do prices[i] = {} end
while true do pcall(total, prices) end
