local inspect = require("inspect")
print(inspect(nil), inspect(true), inspect(1), inspect(1.0), inspect("1")) --> nil	true	1	1.0	"1"
print(inspect('"\\\n\t\0001'), inspect("é"), inspect("\xe9")) --> "\"\\\n\t\0001"	"é"	"\233"
print(inspect({ print, type, print, coroutine.create(print) })) --> { <function 1>, <function 2>, <function 1>, <thread 3> }
print(inspect({ setmetatable({}, { __tostring = function() return "own" end }) })) --> { own }
print(inspect(setmetatable({}, { __index = error, __len = error, __pairs = error }))) --> {}
