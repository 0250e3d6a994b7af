-- dialect: lua55
local function refusal(source) return select(2, load(source, "=s")) end

print(refusal("local <const> a, b = 1, 2; b = 3")) --> s:1: attempt to assign to const variable 'b'
print(refusal("local <close> a, b")) --> s:1: multiple to-be-closed variables in local list
print(refusal("for i = 1, 2 do i = 0 end")) --> s:1: attempt to assign to const variable 'i'
print(refusal("for k, v in next, {} do v = 0; k = 0 end")) --> s:1: attempt to assign to const variable 'k'
print(refusal("do\nbreak\nend\n")) --> s:2: break outside loop near 'break'

local counter = setmetatable({}, { __close = function(...) print(select("#", ...)) end })
do
  local <close> closed, kept <const> = counter, 1
end --> 1
pcall(function()
  local <close> closed = counter
  error("x") --> 2
end)

for _ in pairs(setmetatable({}, { __pairs = function() return next, {}, nil, counter end })) do end --> 1
