local function g(...) while true do select(2, ...) end end
g(table.unpack({}, 1, 9e5))
