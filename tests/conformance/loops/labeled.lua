::rows:: for y = 1, 3 do
  for x = 1, 3 do
    if x > y then continue rows end
    if y == 3 then break rows end
    print(x, y)
    --> 1	1
    --> 1	2
    --> 2	2
  end
end
local again = repeat
  local guard <close> = setmetatable({}, { __close = function() print("closed") end }) --> closed
  while true do break again end
until false
