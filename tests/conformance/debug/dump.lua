-- dialect: lua54
local factor <const> = 6
local dumped = string.dump(function(n) return n * factor end)
print(load(dumped)(7), (load(dumped:sub(1, -2)))) --> 42	nil
