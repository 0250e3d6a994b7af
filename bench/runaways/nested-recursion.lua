local f = load("local function f(n) if n == 0 then return 0 end return "
  .. ("(1 + "):rep(16) .. "f(n - 1)" .. (")"):rep(16) .. " end return f")()
while true do f(5000) end
