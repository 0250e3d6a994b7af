-- dialect: lua54
debug.setmetatable(0, { __index = math, __len = function(n) return n * 2 end })
debug.setmetatable(nil, { __index = function(_, key) return key end })
print((2.5):floor(), #4, (nil).name) --> 2	8	name
debug.setmetatable(0, nil)
print(getmetatable(1), "1" + setmetatable({}, { __add = function(a) return a .. "!" end })) --> nil	1!
