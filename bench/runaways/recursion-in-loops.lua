-- Each loop around the call has to be unwound and resumed too.
local f = load("local function f(n) if n == 0 then return end "
  .. ("for _ = 1, 1 do "):rep(20) .. "f(n - 1) do return end " .. ("end "):rep(20) .. "end return f")()
while true do f(2500) end
