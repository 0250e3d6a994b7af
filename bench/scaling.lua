-- Work whose cost should grow in step with its size. Each case gives what it has built.
local function range(n)
  local list = {}
  for i = 1, n do list[i] = i end
  return list
end

local function isEven(n) return n % 2 == 0 end

local cases = {
  append = { 1e4, function(n)
    local s = ""
    for _ = 1, n do s = s .. "x" end
    return s
  end },
  appendAndRead = { 1e4, function(n)
    local s = ""
    for _ = 1, n do
      s = s .. "x"
      s:byte(-1)
    end
    return s
  end },
  queue = { 1e5, function(n)
    local queue = {}
    for i = 1, n do queue[i] = i end
    for i = 1, n do queue[i], queue[n + i] = nil, i end
    return queue
  end },
  backwards = { 1e5, function(n)
    local list = {}
    for i = n, 1, -1 do list[i] = i end
    return list
  end },
  keys = { 1e5, function(n)
    local dictionary = {}
    for i = 1, n do dictionary["k" .. i] = i end
    return dictionary
  end },
  drain = { 5e3, function(n)
    local list = range(n)
    for _ = 1, n do list[next(list)] = nil end
    return range(n)
  end },
  source = { 1e4, function(n)
    local chunk = load(("x = 1 + 2\n"):rep(n))
    chunk()
    return chunk
  end },
  removeWhere = { 1e5, function(n)
    local list = range(n)
    table.removeWhere(list, isEven)
    return list
  end },
  transform = { 1e5, function(n) return table.transform(range(n), isEven) end },
  unique = { 1e5, function(n) return require("Array").unique(range(n)) end },
  condense = { 1e5, function(n) return require("Array").condense(range(n), 5) end },
  GetIntersection = { 1e5, function(n)
    local sorted = require("SortedArray").new(range(n))
    return sorted:GetIntersection(sorted)
  end },
}

--- A case as a function of how many times its usual size it is to be.
local function work(name)
  local size, action = table.unpack(cases[name])
  return function(scale) return action(math.tointeger(size * scale)) end
end

local function best(action)
  local least = math.huge
  for _ = 1, 3 do
    local start = os.clock()
    action()
    least = math.min(least, os.clock() - start)
  end
  return least
end

--- The time of ten times the work over that of the work, which is run ten times to steady it.
local function growth(name)
  local run = work(name)
  local large = best(function() run(10) end)
  return 10 * large / best(function() for _ = 1, 10 do run(1) end end)
end

local function search(t, f)
  for i = 1, #t do
    if f(t[i]) then return t[i], i end
  end
end

local loops = {
  first = search,
  contains = search,
  where = function(t, f)
    local kept = {}
    for i = 1, #t do if f(t[i]) then kept[#kept + 1] = t[i] end end
    return kept
  end,
  count = function(t, f)
    local count = 0
    for i = 1, #t do if f(t[i]) then count = count + 1 end end
    return count
  end,
  removeWhere = function(t, f)
    local n, kept = #t, 0
    for i = 1, n do
      if not f(t[i]) then kept = kept + 1 t[kept] = t[i] end
    end
    for i = n, kept + 1, -1 do t[i] = nil end
  end,
  transform = function(t, f)
    for i = 1, #t do t[i] = f(t[i]) end
  end,
}

--- The time of a predicate function over that of the same loop in Lua.
local function versusLoop(name)
  local test = loops[name] == search and function(n) return n == 0 end or isEven
  local function time(action)
    local lists = {}
    for i = 1, 300 do lists[i] = range(1e4) end
    return best(function()
      for _ = 1, 100 do action(table.remove(lists), test) end
    end)
  end
  return time(table[name]) / time(loops[name])
end

return { work = work, growth = growth, versusLoop = versusLoop }
