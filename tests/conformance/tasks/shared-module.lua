package.preload.slow = function() print("loading") task.wait() return {} end --> loading
local first
task.spawn(function() first = require("slow") end)
print(require("slow") == first) --> true
