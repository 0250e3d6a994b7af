-- dialect: lua51
local function failure(source) return select(2, pcall(loadstring(source, "=x"))) end
print(failure("a.b = 1")) --> x:1: attempt to index global 'a' (a nil value)
print(failure("local t = {} t[1]()")) --> x:1: attempt to call field '?' (a nil value)
print(failure("local s = 'x' return '2' * s"))
--> x:1: attempt to perform arithmetic on local 's' (a string value)
print(failure("return 'x' + 1")) --> x:1: attempt to perform arithmetic on a string value
print(failure("local u; (function() return 'a' .. u end)()"))
--> x:1: attempt to concatenate upvalue 'u' (a nil value)
print(failure("for i = 1, {} do end")) --> x:1: 'for' limit must be a number
print(failure("local t = {} t[nil] = 1")) --> x:1: table index is nil
print(failure("local t = {} return setmetatable(t, { __index = t }).x")) --> x:1: loop in gettable
print(failure("local s = { rep = string.rep } s:rep(1)"))
--> x:1: calling 'rep' on bad self (string expected, got table)
print(failure("assert(false, 'placed')")) --> x:1: placed
print(failure("error(42)")) --> x:1: 42
print(failure("local function f() error('unplaced', 2) end return f()")) --> unplaced
print(xpcall(function(...) return select("#", ...) end, print, 1, 2)) --> true	0

-- An operator's error is on the line where its last operand ends.
local function lineOf(source)
  return select(2, pcall(loadstring("local a\nreturn " .. source, "=s"))):match("%d+")
end
print(lineOf("'k' .. a ..\n':'\n.. 1"), lineOf("a *\n2 +\n3"), lineOf("#\na"), lineOf("a <\n1")) --> 4	3	3	3
