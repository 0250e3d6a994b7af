::numeric:: for i = 1, 3 do
  for j = 1, 3 do if i == 2 then break numeric end last = i .. j end
end
print(last) --> 13
::generic:: for _, letter in ipairs({ "a", "b", "c" }) do
  while true do if letter == "b" then break generic end last = letter break end
end
print(last) --> a
local turns = 0
::conditional:: while turns < 5 do
  turns += 1
  repeat if turns == 2 then break conditional end until true
end
print(turns) --> 2
::repeated:: repeat
  turns += 1
  for _ in pairs({ 1 }) do do break repeated end end
until error("the test is not reached")
print(turns) --> 3
