local function read() return answer end
local environment = { answer = 42 }
print(setfenv(read, environment) == read, read(), answer, getfenv(read) == environment)
--> true	42	nil	true
print(getfenv() == getfenv(1), getfenv(0) == getfenv(print)) --> true	true
local function enter(scope) setfenv(2, scope) end
local function inside()
  enter({ answer = "scoped" })
  written = 1
  return function() return answer, written end
end
print(written, inside()()) --> nil	scoped	1
print(pcall(setfenv, print, {})) --> false	'setfenv' cannot change environment of given object
print(pcall(getfenv, 100)) --> false	invalid argument #1 to 'getfenv' (invalid level)
print(pcall(getfenv, -1)) --> false	invalid argument #1 to 'getfenv' (level must be non-negative)
