local waiting = task.spawn(function()
  local guard <close> = setmetatable({}, { __close = function() print("closed") end }) --> closed
  task.wait(1000)
end)
task.cancel(waiting)
task.delay(0.002, function() print("second") end) --> second
task.delay(0.002, function() print("third") end) --> third
