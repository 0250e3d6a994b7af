-- dialect: lua51
local function packed(first, ...) return arg.n, arg[1], arg[2] end
print(packed(1, nil, 3)) --> 2	nil	3
local function passed(...) return arg, ... end
print(passed(1)) --> nil	1
local function captured(...) return function() return arg[1] end end
print(captured("kept")()) --> kept
local function outer(...)
  local function inner(...) return ... end
  return inner(arg.n)
end
print(outer(1, 2, 3)) --> 3
print(type((function() return arg[0] end)())) --> string
