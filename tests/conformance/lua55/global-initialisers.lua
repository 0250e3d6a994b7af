-- dialect: lua55
global <const> *

local a = "outer"
global a, b, c = a, ("xy"):byte(1, 2)
print(a, b, c) --> outer	120	121

global function factorial(n) return n == 0 and 1 or n * factorial(n - 1) end
print(_ENV.factorial(5)) --> 120

print(pcall(load("global first, print, last = 1, 2, 3", "=s"))) --> false	s:1: global 'print' already defined
print(first, last) --> nil	3
print(pcall(load("global function f() end", "=s", "t", { f = false }))) --> false	s:1: global 'f' already defined

-- The check goes through `__index`, which may yield.
local step = coroutine.wrap(load("global x = 1 return x", "=s", "t", setmetatable({}, {
  __index = function(_, name) return coroutine.yield(name) end,
})))
print(step(), step()) --> x	1

local dumped = string.dump(function() global inner; return type(inner) end)
print(load(dumped)()) --> nil
