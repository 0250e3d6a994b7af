local p = {}
for i = 1, 1000 do p[i] = {} end
keep = keep or {}
while true do
  local box = Box.new()
  box.content = p
  keep[#keep + 1] = box
end
