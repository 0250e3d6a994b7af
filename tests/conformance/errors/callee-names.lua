-- dialect: lua54
local function failure(source) return (select(2, pcall(load("local t, k = {}, 'k' " .. source, "=s")))) end
print(failure("t['a b']()")) --> s:1: attempt to call a nil value (field 'a b')
print(failure("t[1]()")) --> s:1: attempt to call a nil value (field 'integer index')
print(failure("t[k]()")) --> s:1: attempt to call a nil value (field '?')
print(failure("return t[1].x")) --> s:1: attempt to index a nil value (field 'integer index')
print(failure("('text')()")) --> s:1: attempt to call a string value (constant 'text')
