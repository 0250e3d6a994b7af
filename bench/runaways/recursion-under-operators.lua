local function f(n)
  if n == 0 then return 0 end
  return 1 + (1 + (1 + (1 + (1 + f(n - 1)))))
end
while true do f(25000) end
