-- dialect: lua54
-- Each formula is compared with the same operators, kept apart by calls.
local values = {
  0, 1, -1, 31, 32, 33, 63, 64, -7, 0x7fffffff, 0x80000000, 0xffffffff, 1 << 32, (1 << 53) - 1,
  1 << 53, -(1 << 53), math.maxinteger, math.mininteger, 0x9E3779B97F4A7C15, 3.0, 2.5, 1 / 0, "12",
}
local formulas = {
  "(A >> B) | (A << 32 - B)", "(A * B) & 0xffffffff", "(A + B) ~ (A - B)", "(A & B) - (B | 1)",
  "A * 0x100000001B3", "(A << 1) * (B >> 1) + 1", "~A & (B << 40)", "(A ~ B) >> 33",
}
local compared = 0
for _, formula in ipairs(formulas) do
  local fused = load("local A, B = ... return " .. formula)
  local apart = load("local a, b, id = ... return " .. formula:gsub("[AB]%f[%W]", function(name)
    return "id(" .. name:lower() .. ")"
  end))
  for _, a in ipairs(values) do
    for _, b in ipairs(values) do
      local succeeded, result = pcall(fused, a, b)
      local expectedSuccess, expected = pcall(apart, a, b, function(value) return value end)
      assert(succeeded == expectedSuccess, formula)
      assert(not succeeded or result == expected and math.type(result) == math.type(expected), formula)
      compared = compared + 1
    end
  end
end
print(compared) --> 4232

local function mix(x) return (x << 5) ~ (x >> 3) end
print(mix(-1), mix(1 << 60)) --> -2305843009213693921	144115188075855872

local calls = 0
local yielding = setmetatable({}, {
  __shl = function() calls = calls + 1 return coroutine.yield() end,
  __shr = function() calls = calls + 1 return 1 end,
})
local resume = coroutine.wrap(mix)
resume(yielding)
print(resume(6), calls) --> 7	2
print((select(2, pcall(mix, {})):match("attempt.*")))
--> attempt to perform bitwise operation on a table value (local 'x')
