-- dialect: lua54
print(#"", #"é", #{}, #{ 1, 2, nil }, #{ n = 1 }) --> 0	2	0	2	0
print(#setmetatable({ 1 }, { __len = function() return "any" end }), rawlen({ 1 }), rawlen("ab"))
--> any	1	2
print((select(2, pcall(function() return #5 end)):match("attempt.*")))
--> attempt to get length of a number value
