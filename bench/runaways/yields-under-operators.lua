local f = load("local y = coroutine.yield while true do local _ = "
  .. ("1 + ("):rep(90) .. "y()" .. (")"):rep(90) .. " end")
local resume = coroutine.wrap(f)
while true do resume(1) end
