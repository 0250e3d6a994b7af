-- dialect: lua54
local value = {}
print(select(2, pcall(error, value)) == value, pcall(error)) --> true	false	nil
print(pcall(error, "plain", 0)) --> false	plain
local function blameCaller() error("blamed", 2) end
print((select(2, pcall(function() --> 7: blamed
  blameCaller()
end)):match("%d+: .*")))
print(pcall(assert, false, "why")) --> false	why
print(pcall(assert, nil)) --> false	assertion failed!
print(assert(1, 2, 3)) --> 1	2	3
