-- dialect: lua54
local inner = setmetatable({}, { __call = function(...) return select("#", ...), select(-1, ...) end })
local outer = setmetatable({}, { __call = inner })
print(outer("last")) --> 3	last
