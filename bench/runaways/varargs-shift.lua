local function f(_, ...) end
local function g(...) while true do f(...) end end
g(table.unpack({}, 1, 9e5))
