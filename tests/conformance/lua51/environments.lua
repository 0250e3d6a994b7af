-- dialect: lua51
local getfenv, setfenv, print = getfenv, setfenv, print
local function read() return x end
print(setfenv(read, { x = 1 }) == read, read(), x) --> true	1	nil
local function maker()
  local before = function() return x end
  setfenv(1, { x = 2 })
  return before, function() return x end
end
local before, after = maker()
print(before(), after()) --> nil	2
local function callers() return getfenv(2) end
local function tail() return callers() end
print((select(2, pcall(tail)):match("no .*"))) --> no function environment for tail call at level 2
print(pcall(setfenv, type, {})) --> false	'setfenv' cannot change environment of given object
local own = { x = 3, tostring = tostring }
local thread = coroutine.create(function()
  setfenv(0, own)
  print(loadstring("return x")(), coroutine.wrap(function() return getfenv(0) end)() == own) --> 3	true
end)
coroutine.resume(thread)
print(getfenv(0) == _G, debug.getfenv(thread) == own) --> true	true
local proxy = newproxy()
print(debug.getfenv(debug.setfenv(proxy, own)) == own) --> true
