-- dialect: lua54
print(xpcall(error, function(problem) return problem.code end, { code = 7 })) --> false	7
print(pcall(load("local function f() error('up', 2) end\nf()", "=x"))) --> false	x:2: up
