-- The host reports each error, and each hint compares many long names.
local fields, stem = {}, ('a'):rep(50)
for i = 1, 1e4 do fields[stem .. i] = i end
local fail = load('local t = ... return function() return t.' .. stem .. 'abcde.x end')(fields)
while true do explain(fail) end
