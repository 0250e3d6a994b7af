-- dialect: lua51
local function try(body) print(coroutine.resume(coroutine.create(body))) end
--> true	false	attempt to yield across metamethod/C-call boundary
--> false	attempt to yield across metamethod/C-call boundary
--> false	attempt to yield across metamethod/C-call boundary
--> true	paused
local function pause() coroutine.yield("paused") end
try(function() return pcall(pause) end)
try(function() return setmetatable({}, { __index = pause }).x end)
try(function() for _ in pause do end end)
try(function() setmetatable({}, { __call = pause })() end)
local function dive(depth) if depth == 0 then pause() pause() else dive(depth - 1) end end
local diver = coroutine.wrap(function() dive(150) return pcall(dive, 150) end)
print(diver(), diver(), diver()) --> paused	paused	false	attempt to yield across metamethod/C-call boundary
print(coroutine.running(), pcall(pause)) --> nil	false	attempt to yield across metamethod/C-call boundary
print(pcall(coroutine.create, type)) --> false	bad argument #1 to '?' (Lua function expected)
