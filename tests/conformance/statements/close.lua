-- dialect: lua54
local function closer(name)
  return setmetatable({}, { __close = function(_, problem) print(name, problem) end })
  --> b	nil
  --> a	nil
  --> c	oops
end
do
  local a <close>, _ = closer("a")
  local b <close> = closer("b")
end
pcall(function()
  local c <close> = closer("c")
  error("oops", 0)
end)
