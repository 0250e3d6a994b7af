-- dialect: lua55
local function count(first, ...rest) return first, rest.n, rest[2], ... end
print(count(1, nil, 3)) --> 1	2	3	nil	3

local function edited(...values)
  local function grow() values.n = values.n + 1 end
  values[1], values[3] = "a", "c"
  grow()
  return (...), select("#", ...), ...
end
print(edited(1, 2)) --> a	3	a	2	c

print(pcall(load("return (function(...t) t.n = 1.0 return ... end)()", "=s"))) --> false	s:1: vararg table has no proper 'n'
print(load("return function(...t) t = {} end", "=s")) --> nil	s:1: attempt to assign to const variable 't'
print((function(a, ...) return debug.getlocal(1, 2) end)()) --> (vararg table)	nil
