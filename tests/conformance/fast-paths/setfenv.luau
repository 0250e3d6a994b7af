local function make() return function() return answer end end
local first, second = make(), make()
print(first(), second()) --> nil	nil
setfenv(first, { answer = 1 })
setfenv(second, { answer = 2 })
print(first(), second(), make()()) --> 1	2	nil
