-- dialect: lua54
local function turns(from, to, by)
  local count = 0
  for _ = from, to, by do count = count + 1 end
  return count
end
print(turns(math.maxinteger - 2, math.huge, 1), turns(math.mininteger + 1, -math.huge, -1)) --> 3	2
print(turns(1, -math.huge, 1), turns(1, math.huge, -1), turns(1, 2.9, 1), turns(3, 1.1, -1)) --> 0	0	2	2
print(turns(1.0, 2, 0.25), turns(math.mininteger, math.maxinteger, math.maxinteger)) --> 5	3
