local function f(n)
  if n == 0 then while true do pcall(error, "x", 1e6) end end
  f(n - 1)
end
f(1e5)
