-- dialect: lua54
local function copy(original) return assert(load(string.dump(original))) end

print(copy(function --[[ (a) ]] (x) return x end)(1)) --> 1

local object = {}
function object -- (b)
  : --[==[ ( ]==] method
  (--[[ ) ]]) return self, debug.getinfo(1, "l").currentline end
print(copy(object.method)("self")) --> self	9

function object:many(...) return self, ... end
print(copy(object.many)(1, 2, 3)) --> 1	2	3
