-- Protected calls, a third of which end in an error.
local function validate(n)
  if n % 6 == 0 then error({ code = n % 11 }) end
  if n % 6 == 1 then error("rejected") end
  return n % 5
end

local function process(n) return validate(n) + 1 end

local result = 0
for i = 1, 1500000 do
  local ok, value = pcall(process, i)
  if ok then
    result = result + value
  elseif type(value) == "table" then
    result = result + value.code
  else
    result = result + 1
  end
end
assert(result == 4499999, result)
