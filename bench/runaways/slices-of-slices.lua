local kept = {}
while true do
  local s = ("x"):rep(4e6)
  while #s > 40 do s = s:sub(1, #s // 3) end
  kept[#kept + 1] = s
end
