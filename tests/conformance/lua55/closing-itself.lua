-- dialect: lua55
local function closing(onClose)
  return coroutine.create(function()
    local variable <close> = setmetatable({}, { __close = onClose })
    table.sort({ 1, 2 }, function() pcall(coroutine.close) end)
    print("not reached")
  end)
end

local quiet = closing(function() print("closed") end)
print(coroutine.resume(quiet))
--> closed
--> true
print(coroutine.status(quiet)) --> dead
print(coroutine.resume(closing(function() error("late", 0) end))) --> false	late
print(pcall(coroutine.close)) --> false	cannot close main thread
