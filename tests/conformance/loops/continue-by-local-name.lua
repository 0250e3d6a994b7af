local seen = ""
local numeric = for i = 0.5, 1.5 do
  for _ = 1, 2 do seen ..= i .. " " continue numeric end
  error("skipped")
end
local generic = for letter in ("ab"):gmatch(".") do
  while true do seen ..= letter continue generic end
end
print(seen) --> 0.5 1.5 ab
local turns = 0
local conditional = while turns < 2 do
  turns += 1
  repeat continue conditional until error("skipped")
end
print(turns) --> 2
local repeated = repeat
  turns += 1
  for _ in pairs({ 1, 2 }) do continue repeated end
  error("skipped")
until turns == 5
print(turns) --> 5
