-- dialect: lua54
-- The first closure of a function gets code that is bound to its upvalues.
local function counter()
  local count = 0
  return function() count = count + 1 return count end
end
local first, second, third = counter(), counter(), counter()
print(second(), second(), first(), third(), second()) --> 1	2	1	1	3

debug.upvaluejoin(second, 1, first, 1)
print(second(), first(), third()) --> 2	3	2
debug.upvaluejoin(third, 1, second, 1)
debug.setupvalue(first, 1, 10)
print(second(), third()) --> 11	12

-- The usual way to write `setfenv(1, …)` changes a function while it runs.
local function sandboxed()
  local print, join, environment = print, debug.upvaluejoin, { answer = 42 }
  print(answer) --> nil
  join(debug.getinfo(1, "f").func, 1, function() return environment end, 1)
  print(answer) --> 42
end
sandboxed()

local chunk = load("local n = ... return function() return n end")
local one, two = chunk(1), chunk(2)
print(one(), two(), one()) --> 1	2	1
