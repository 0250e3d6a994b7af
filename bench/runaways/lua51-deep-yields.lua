local function dive(depth)
  if depth > 0 then dive(depth - 1) end
  while true do coroutine.yield() end
end
local resume = coroutine.wrap(dive)
while true do resume(5e4) end
