local function copy(original) return assert(load(string.dump(original))) end

const STEP = -0b11 :: number
local object = {}
@native
function object:shift --[[ (T) ]] <T, U...>(by: number, ...: U...): (number, U...)
  return self + by * STEP, ...
end
print(copy(object.shift)(10, 2, "more")) --> 4	more
