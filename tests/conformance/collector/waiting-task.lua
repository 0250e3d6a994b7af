local weak = setmetatable({}, { __mode = "v" })
local function schedule()
  local argument = {}
  weak[1] = argument
  task.defer(function(given) print(given == weak[1]) end, argument)
end
schedule()
collectgarbage() --> true
