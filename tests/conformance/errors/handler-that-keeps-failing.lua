-- dialect: lua54
local function countDown(left)
  if type(left) == "number" and left > 0 then error(left - 1) end
  return left
end
print(xpcall(error, countDown, 150)) --> false	0
print(xpcall(error, countDown, 500)) --> false	C stack overflow
