-- Closures: making them, calling them, and sharing upvalues.
local function counter(step)
  local total = 0
  return function()
    total = total + step
    return total
  end
end

local function compose(f, g)
  return function(x) return f(g(x)) end
end

local function range(limit)
  local i = 0
  return function()
    if i < limit then
      i = i + 1
      return i
    end
  end
end

local result = 0
for i in range(500000) do
  local tick = counter(i % 5)
  local f = compose(function(x) return x + tick() end, function(x) return x % 7 + i % 3 end)
  result = (f(result) + f(i) + f(1) + result) % 1000003
end
assert(result == 983243, result)
