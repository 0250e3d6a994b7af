local function f(...) return 1 + f(...) end
f(table.unpack({}, 1, 1e5))
