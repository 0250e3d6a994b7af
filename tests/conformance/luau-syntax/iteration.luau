local function walk(subject)
  local seen = {}
  for key, value in subject do table.insert(seen, `{key}={value}`) end
  return table.concat(seen, " ")
end
print(walk({ x = 0, "a", "b" })) --> 1=a 2=b x=0
print(walk({ 1, nil, 3 }), #walk({})) --> 1=1 3=3	0
print(walk(setmetatable({ 1 }, { __index = { 1, 2 }, __len = error }))) --> 1=1
local function once(_, _, done) if not done then return "from", "__call" end end
print(walk(setmetatable({ 1 }, { __call = once }))) --> from=__call
print(walk(setmetatable({}, { __call = once, __iter = function() return ipairs({ "__iter" }) end })))
--> 1=__iter
local t = { 1, 2, 3, k = 4 }
for key, _, third in t do t[key] = third end
print(next(t)) --> nil
for _ in 5 do end -- error: attempt to iterate over a number value
