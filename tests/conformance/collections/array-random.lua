local Array = require("Array")
local a = Array({ 1, 2, 3 })
local function drawn(seed)
  math.randomseed(seed)
  return `{Array({ 1, 2, 3, 4, 5, 6, 7, 8 }):shuffle()} {a:pick()} {a:choices(2)}`
end
print(drawn(1) == drawn(1), drawn(1) == drawn(2)) --> true	false

--- How many results there are, and whether each comes about as often.
local function spread(draw)
  local counts, kinds = {}, Array()
  for _ = 1, 1800 do
    local result = tostring(draw(a:copy()))
    counts[result] = (counts[result] or 0) + 1
  end
  for _, count in counts do kinds:add(count) end
  return #kinds, kinds:every(function(count) return math.abs(count * #kinds - 1800) < 450 end)
end
print(spread(Array.shuffle)) --> 6	true
print(spread(Array.pick)) --> 3	true
print(spread(Array.choice)) --> 3	true
print(spread(function(list) return list:choices(2) end)) --> 6	true
print(a:choices(3):sort(), pcall(Array.choices, a, 4)) --> {1, 2, 3}	false	bad argument #2 to 'Array.choices' (count out of range)
