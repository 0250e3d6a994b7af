-- The host lists the frames of a deep stack.
local function down(n) return n > 0 and down(n - 1) + 1 or missing.field end
while true do explain(function() down(5e3) end) end
