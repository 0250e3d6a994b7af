-- Each traceback walks a deep stack.
local function down(n)
  if n > 0 then return (down(n - 1)) end
  while true do debug.traceback() end
end
down(1e4)
