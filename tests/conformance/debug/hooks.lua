-- dialect: lua54
local lines = {}
debug.sethook(function(_, line) lines[#lines + 1] = line end, "l")
for _ = 1, 2 do
  local _ = 1
end
debug.sethook()
print(table.concat(lines, " ")) --> 4 5 4 5 4 7
local events = {}
local function callee() end
debug.sethook(function(event) events[#events + 1] = event end, "cr")
callee()
debug.sethook()
print(table.concat(events, " "), debug.gethook()) --> return call return call	nil
