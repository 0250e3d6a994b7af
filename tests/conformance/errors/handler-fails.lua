-- dialect: lua54
local calls = 0
print(xpcall(error, function(message)
  calls = calls + 1
  if calls < 3 then error(message .. calls, 0) end
  return message
end, "x", 0)) --> false	x12
print((xpcall(error, error))) --> false
