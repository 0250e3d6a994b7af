-- dialect: lua51
local callable = setmetatable({}, { __call = function() return "handled" end })
print(xpcall(error, callable)) --> false	error in error handling
print(xpcall(error, nil)) --> false	error in error handling
print(xpcall(function() return 1 end, callable)) --> true	1
