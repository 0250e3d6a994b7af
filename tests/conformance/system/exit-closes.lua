-- dialect: lua54
local function noisy(name)
  return setmetatable({}, { __close = function() print(name) end, __gc = function() print("gc") end })
end
local outer <close> = noisy("outer")
local inner <close> = setmetatable({}, { __close = function() print("inner") error("ignored") end })
coroutine.wrap(function() os.exit(true, true) end)()
--> inner
--> outer
--> gc
