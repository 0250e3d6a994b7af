-- dialect: lua54
local function add(a, b) return a + b end
local seen = {}
debug.sethook(function(event)
  local info = debug.getinfo(2, "fr")
  if info.func ~= add then return end
  seen[#seen + 1] = ("%s %d %d"):format(event, info.ntransfer, select(2, debug.getlocal(2, info.ftransfer)))
end, "cr")
add(3, 4)
debug.sethook()
print(table.concat(seen, ", ")) --> call 2 3, return 1 7
print(pcall(function()
  debug.sethook(function() debug.sethook() error("counted", 0) end, "", 100)
  while true do end
end)) --> false	counted
