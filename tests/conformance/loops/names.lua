-- The innermost loop of a name wins, and the name ends with its loop.
local turns = 0
local loop = for _ = 1, 3 do
  local loop = while true do break loop end
  turns += 1
end
local loop = for _ = 1, 3 do turns += 10 break loop end
print(turns, loop) --> 13	nil

-- A loop can have several names, and its label is still a target for goto.
turns = 0
::first:: ::second:: local third = while true do
  turns += 1
  if turns == 1 then continue first elseif turns == 2 then goto second end
  if turns == 3 then continue third end
  break second
end
print(turns) --> 4
