-- dialect: lua51
local function litter()
  setmetatable({}, { __gc = function() print("table") end })
  getmetatable(newproxy(true)).__gc = function() print("proxy") end --> proxy
end
litter()
collectgarbage()
local function failing() getmetatable(newproxy(true)).__gc = function() error("in __gc", 0) end end
collectgarbage("stop")
print(pcall(function() failing() collectgarbage() end)) --> false	in __gc
local weak = setmetatable({}, { __mode = "k" })
local function tie() local key = {} weak[key] = { key } end
tie()
collectgarbage()
print(next(weak) ~= nil) --> true
