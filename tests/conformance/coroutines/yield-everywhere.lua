-- dialect: lua54
local yield = coroutine.yield
local o = setmetatable({}, { __add = function() return yield(1) end, __index = function() return yield(2) end, __close = function() yield(3) end })
local run = coroutine.wrap(function()
  local closing <close> = o
  for value in yield, 4 do return pcall(function() return { value, o + 1, o.x, k = yield(5) } end) end
end)
print(run(), run("a"), run("b"), run("c"), run("d"), table.concat(select(2, run()))) --> 4	1	2	5	3	abc
