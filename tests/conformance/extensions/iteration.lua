for key, value in setmetatable({}, { __iter = function() return next, { "from __iter" } end }) do print(key, value) end
--> 1	from __iter
for value in setmetatable({}, { __call = function(_, _, done) return not done or nil end }) do print(value) end
--> true
