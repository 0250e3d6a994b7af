local Dictionary = require("Dictionary")
local content = { Name = "top", off = false, player = { name = "inner", bag = { coins = 5, Coins = 6 } } }
local d = Dictionary(content)
print(d.UserContent == content, d:get("bag") == content.player.bag, d:get("off", "default")) --> true	true	false
print(d:get("name"), d:get("coins"), d:get("Coins"), d:get("PLAYER") == content.player) --> top	5	6	true
print(d:get("coins", "none", 2), d:get("coins", "none", 3), d:get("gems", 0)) --> none	5	0
print(pcall(d.get, d, "COINS")) --> false	key 'COINS' is ambiguous: player.bag.coins and player.bag.Coins
print(pcall(Dictionary.get, d)) --> false	bad argument #2 to 'Dictionary.get' (key expected, got nil)
print(pcall(Dictionary.get, {}, "key")) --> false	bad argument #1 to 'Dictionary.get' (Dictionary expected, got table)
