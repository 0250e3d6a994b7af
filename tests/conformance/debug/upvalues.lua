-- dialect: lua54
local a, b = 1, 2
local function first() return a end
local function second() return b, a end
print(debug.getupvalue(second, 1)) --> b	2
print(debug.upvalueid(first, 1) == debug.upvalueid(second, 2), debug.upvalueid(first, 2)) --> true	nil
debug.upvaluejoin(first, 1, second, 1)
print(first(), debug.upvalueid(first, 1) == debug.upvalueid(second, 1)) --> 2	true
print(pcall(debug.upvaluejoin, first, 2, second, 1)) --> false	bad argument #2 to 'debug.upvaluejoin' (invalid upvalue index)
print(debug.setlocal(1, 2, 7), first()) --> b	7
