print(pcall(string.rep)) --> false	missing argument #1 to 'rep' (string expected)
print(pcall(string.rep, "a", {})) --> false	invalid argument #2 to 'rep' (number expected, got table)
print(pcall(type)) --> false	missing argument #1
print(pcall(ipairs, nil)) --> false	invalid argument #1 to 'ipairs' (table expected, got nil)
print(pcall(setmetatable, {}, 1))
--> false	invalid argument #2 to 'setmetatable' (nil or table expected, got number)
print(pcall(select, 0)) --> false	invalid argument #1 to 'select' (index out of range)
print(pcall(rawlen, 1)) --> false	invalid argument #1 to 'rawlen' (table or string expected)
local function why(action) print((select(2, pcall(action)):gsub("^.-:%d+: ", ""))) end
why(function() local renamed = string.rep return renamed(nil) end)
--> invalid argument #1 to 'rep' (string expected, got nil)
why(function() return ("a"):rep(false) end)
--> invalid argument #2 to 'rep' (number expected, got boolean)
