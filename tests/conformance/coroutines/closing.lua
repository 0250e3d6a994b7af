-- dialect: lua54
local thread = coroutine.create(function()
  local _ <close> = setmetatable({}, { __close = function() print("closed") end }) --> closed
  coroutine.yield()
end)
coroutine.resume(thread)
print(coroutine.close(thread), coroutine.status(thread)) --> true	dead
thread = coroutine.create(error)
print(coroutine.resume(thread, "failed")) --> false	failed
print(coroutine.close(thread)) --> false	failed
print(coroutine.resume(thread)) --> false	cannot resume dead coroutine
