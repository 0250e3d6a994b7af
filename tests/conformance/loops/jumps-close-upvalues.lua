local getters, n = {}, 0
local function keep(getter) getters[#getters + 1] = getter end
::outer:: while true do
  n += 1
  local own = n
  for step = 10, 20 do
    keep(function() own += step return own end)
    if n < 3 then continue outer end
    break outer
  end
end
print(getters[1](), getters[1](), getters[2](), getters[3]()) --> 11	21	12	13

getters = {}
repeat
  local own = #getters
  keep(function() return own end)
  continue
until own == 1
print(getters[1](), getters[2]()) --> 0	1
