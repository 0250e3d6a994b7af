-- dialect: lua54
local function failure(source) return select(2, pcall(load(source, "=chunk"))) end

print(failure("assert(false, 'x')")) --> chunk:1: x
print(failure("\nassert(nil)")) --> chunk:2: assertion failed!
print(failure("assert(false, 12)"), failure("assert(false, nil)")) --> 12	nil
print(pcall(assert, false, "no Lua caller")) --> false	no Lua caller
