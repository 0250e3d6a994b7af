-- dialect: lua54
local function inspect(parameter, ...)
  local inner = "old"
  print(debug.getlocal(1, 1)) --> parameter	given
  print(debug.getlocal(1, -1)) --> (vararg)	extra
  print(debug.setlocal(1, 2, "new"), inner) --> inner	new
end
inspect("given", "extra")
print(debug.getlocal(inspect, 1), pcall(debug.getlocal, 50, 1))
--> parameter	false	bad argument #1 to 'debug.getlocal' (level out of range)
