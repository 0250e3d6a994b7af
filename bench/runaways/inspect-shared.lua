local tree = {}
for _ = 1, 90 do tree = { tree, tree } end
return require("inspect")(tree)
