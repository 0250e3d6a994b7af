-- dialect: lua54
for i = 1, 3 do
  if i == 2 then goto continue end
  print(i)
  --> 1
  --> 3
  ::continue::
end
local n = 0
::again:: n = n + 1
if n < 3 then goto again end
print(n) --> 3
