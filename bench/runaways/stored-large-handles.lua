for i = 1, math.huge do
  local s = ("x"):rep(1e6) .. i
  store(function() return s end)
end
