local function g(a, b, c, d) return d end
local function f(n)
  if n == 0 then return 0 end
  return (g(n, n, n, { g(n, n, n, f(n - 1)) }))
end
while true do f(25000) end
