-- A leaderboard that stays in order as scores change.
local SortedArray = require("SortedArray")

local red, blue = { team = "red", score = 10 }, { team = "blue", score = 30 }
local board = SortedArray.new({ red, blue }, function(a, b) return a.score > b.score end)
print(board:Insert({ team = "green", score = 20 })) --> 2

red.score += 25
board:SortElement(red)
print(table.concat(board:Map(function(entry) return entry.team end), " ")) --> red blue green
