local inspect = require("inspect")
local content = { player = { Coins = 5, level = 1 } }
local d = require("Dictionary")(content)
d:set("coins", 6)
d:set("mode", "easy")
d:add("level", 2)
print(d:count(), inspect(content)) --> 3	{ level = 2, mode = "easy", player = { Coins = 6, level = 1 } }
d:remove("level")
d:remove("COINS")
d:remove("absent")
print(d:count(), inspect(content)) --> 2	{ mode = "easy", player = { level = 1 } }
d:wipe()
print(d:count(), d.UserContent == content, next(content)) --> 0	true	nil
print(pcall(d.set, require("Dictionary")(table.freeze({})), "key", 1)) --> false	attempt to modify a readonly table
