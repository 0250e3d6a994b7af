-- dialect: lua54
local print = print
x = "global"
do
  local _ENV = { x = "inner" }
  print(x, y) --> inner	nil
  y = 1
  print(_ENV.y) --> 1
end
print(x, y, _ENV == _G, _G._G == _G) --> global	nil	true	true
local function lookUp(_ENV) return name end
print(lookUp({ name = "given" })) --> given
_G = nil
print(x) --> global
