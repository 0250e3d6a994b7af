keep = keep or {}
for i = 1, math.huge do
  local s = ("x"):rep(1e5) .. i
  keep[#keep + 1] = Box.new(function() return s end)
end
