-- dialect: lua54
x = 10
do
  local x = x
  x = x + 1
  do local x = x + 1 print(x) end --> 12
  print(x) --> 11
end
print(x) --> 10
local recursive = function() return recursive end
local function named() return named end
print(recursive(), named() == named) --> nil	true
local turns = 0
repeat local done = turns == 2 turns = turns + 1 until done
print(turns) --> 3
