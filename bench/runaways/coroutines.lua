local kept = {}
local function deep(n) if n > 0 then deep(n - 1) else coroutine.yield() end end
while true do
  kept[#kept + 1] = coroutine.wrap(deep)
  kept[#kept](1000)
end
