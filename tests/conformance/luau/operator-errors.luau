local function why(action) print((select(2, pcall(action)):gsub("^.-:%d+: ", ""))) end
local none, t = nil, {}
why(function() return none.field end) --> attempt to index nil with 'field'
why(function() none[1] = 1 end) --> attempt to index nil with number
why(function() t.missing() end) --> attempt to call a nil value
why(function() t:missing() end) --> attempt to call missing method 'missing' of table
why(function() ("text"):missing() end) --> attempt to call missing method 'missing' of string
why(function() return t * t end) --> attempt to perform arithmetic (mul) on table
why(function() return "a" // 1 end) --> attempt to perform arithmetic (idiv) on string and number
why(function() return -t end) --> attempt to perform arithmetic (unm) on table
why(function() return "a" .. none end) --> attempt to concatenate string with nil
why(function() return #none end) --> attempt to get length of a nil value
why(function() return 1 > "1" end) --> attempt to compare string < number
why(function() return t <= t end) --> attempt to compare table <= table
why(function() t[none] = 1 end) --> table index is nil
why(function() t[0 / 0] = 1 end) --> table index is NaN
why(function() for _ = 1, t do end end) --> invalid 'for' limit (number expected, got table)
why(function() for _ = 1, 2, "x" do end end) --> invalid 'for' step (number expected, got string)
