-- dialect: lua54
local function make()
  for index = 1, 3 do setmetatable({}, { __gc = function() print(index) end }) end
  --> 3
  --> 2
  --> 1
  setmetatable({ name = "resurrected" }, { __gc = function(self) saved = self end })
end
collectgarbage("stop")
make()
collectgarbage()
print(saved.name, collectgarbage("isrunning")) --> resurrected	false
