local kept, name = {}, ("x"):rep(4e6)
local wrapped = function() coroutine.wrap(error)(name, 0) end
while true do kept[#kept + 1] = select(2, pcall(wrapped)) end
