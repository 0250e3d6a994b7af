-- A validator goes through a shared table each time that it meets it.
local tree = {}
for _ = 1, 12 do tree = { tree, tree } end
while true do validate(tree) end
