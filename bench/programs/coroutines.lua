-- Coroutine switches: a generator that yields from deep in a tree, and a round-robin scheduler.
local function leaves(depth)
  if depth == 0 then return coroutine.yield(1) end
  leaves(depth - 1)
  leaves(depth - 1)
end

local result = 0
for leaf in coroutine.wrap(function() leaves(19) end) do result = result + leaf end

local workers = {}
for id = 1, 100 do
  workers[id] = coroutine.create(function(message)
    while true do message = coroutine.yield(message + id) end
  end)
end
for _ = 1, 8000 do
  for id = 1, #workers do
    local _, reply = coroutine.resume(workers[id], result)
    result = reply % 1000003
  end
end
assert(result == 924168, result)
