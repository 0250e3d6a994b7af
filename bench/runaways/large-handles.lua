while true do
  local s = ("x"):rep(1e6)
  host(function() return s end)
end
