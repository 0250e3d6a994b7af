-- dialect: lua54
print(pcall(coroutine.wrap(function()
  local _ <close> = setmetatable({}, { __close = function(_, problem) error(problem + 1) end })
  error(1)
end))) --> false	2
local finished = coroutine.wrap(function() end)
finished()
print(pcall(finished)) --> false	cannot resume dead coroutine
print(pcall(coroutine.yield)) --> false	attempt to yield from outside a coroutine
