-- dialect: lua54
local function sample(a, b, ...)
  local sum = a + b

  return sum
end
local info = debug.getinfo(sample, "SuL")
print(info.what, info.linedefined, info.lastlinedefined, info.nparams, info.isvararg) --> Lua	2	6	2	true
print(info.activelines[3], info.activelines[4], info.activelines[5]) --> true	nil	true
print(debug.getinfo(1, "S").what, debug.getinfo(print, "S").short_src) --> main	[C]
local object = {}
function object.named() return debug.getinfo(1, "n") end
print(object.named().name, object.named().namewhat, object:named().namewhat) --> named	field	method
print(debug.getregistry()[2] == _G, debug.getregistry()._LOADED == package.loaded) --> true	true
