local f = load("local y = coroutine.yield while true do "
  .. ("while true do "):rep(40) .. "y() " .. ("break end "):rep(40) .. "end")
local resume = coroutine.wrap(f)
while true do resume(1) end
