local closed = {}
local function guard(name)
  return setmetatable({}, { __close = function() closed[#closed + 1] = name end })
end
local function show() print(table.concat(closed, " ")) closed = {} end

::outer:: for i in next, { 1, 2 }, nil, guard("outer") do
  local a <close> = guard("a" .. i)
  for _ in next, { 1 }, nil, guard("inner") do
    local b <close> = guard("b")
    if i == 1 then continue outer else break outer end
  end
end
show() --> b inner a1 b inner a2 outer

-- The test of `repeat` is inside the scope of the body's variables.
local again = repeat
  local c <close> = guard("c")
  while true do local d <close> = guard("d") continue again end
until table.insert(closed, "until") or true
show() --> d until c

print(pcall(function()
  ::loop:: while true do
    local e <close> = guard("e")
    local failing <close> = setmetatable({}, { __close = function() error("in close", 0) end })
    repeat break loop until true
  end
end)) --> false	in close
show() --> e
