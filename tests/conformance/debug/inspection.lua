-- dialect: lua54
local up = 1
local function f(a) return debug.getinfo(1, "l").currentline, up, debug.getlocal(1, 1) end
print(debug.setupvalue(f, 2, 5), f("argument"))
local lines = {}
debug.sethook(function(_, line) lines[#lines + 1] = line end, "l")
up = 2
debug.sethook()
print(table.concat(lines, " "))
