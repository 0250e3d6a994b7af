-- What follows `break` names a loop only on the same line, and only if it starts no statement.
local t, turns = { f = print }, 0
::t:: for _ = 1, 2 do
  while true do break t.x = 1 end
  while true do break t[1] = 1 end
  while true do break t:f() end
  while true do break t("x") end
  while true do break t "x" end
  while true do break t {} end
  while true do break t = 1 end
  while true do break t, turns = 1, 2 end
  while true do break t += 1 end
  turns += 1
end
print(turns) --> 2
print(select(2, load("::a:: while true do break\na end", "=x"))) --> x:2: syntax error near 'end'
