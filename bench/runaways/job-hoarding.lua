-- Each share of a frame is small, and the limits are for all of them.
local kept = {}
for i = 1, math.huge do kept[i] = { i } end
