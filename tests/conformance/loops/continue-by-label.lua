local seen = ""
::numeric:: for i = 3, 1, -1 do
  for _ = 1, 2 do seen ..= i continue numeric end
  error("skipped")
end
::generic:: for _, letter in ipairs({ "a", "b" }) do
  while true do seen ..= letter continue generic end
end
print(seen) --> 321ab
local turns = 0
::conditional:: while turns < 2 do
  turns += 1
  repeat continue conditional until error("skipped")
end
print(turns) --> 2
::repeated:: repeat
  turns += 1
  for _ in pairs({ 1, 2 }) do continue repeated end
  error("skipped")
until turns == 5
print(turns) --> 5
