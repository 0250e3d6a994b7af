print(pcall(loadstring("error('text')", "=chunk"))) --> false	chunk:1: text
print(pcall(loadstring("error(42)", "=chunk"))) --> false	chunk:1: 42
print(pcall(loadstring("assert(false)", "=chunk"))) --> false	chunk:1: assertion failed!
print(pcall(loadstring("assert(nil, 'why')", "=chunk"))) --> false	chunk:1: why
print(pcall(loadstring("local function f() error('up', 2) end\nreturn f()", "=chunk")))
--> false	chunk:2: up
print(type(select(2, pcall(error, 42, 0))), pcall(error)) --> number	false	nil
print(pcall(loadstring("local function f() return f() end f()", "=chunk")))
--> false	chunk:1: stack overflow
print(assert(1, 2, 3)) --> 1	2	3
