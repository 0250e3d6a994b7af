-- dialect: lua54
local function use(list)
  local total = 0
  for _, value in ipairs(list) do total = total + math.floor(value) end
  for _ in pairs(list) do total = total + ("abc"):len() end
  return total
end
for _ = 1, 100 do use({ 1.5, 2.5 }) end
print(use({ 1.5, 2.5 })) --> 9

math.floor = math.ceil
print(use({ 1.5, 2.5 })) --> 11
function string.len() return 10 end
print(use({ 1.5, 2.5 })) --> 25
getmetatable("").__index = function() return function() return 100 end end
print(use({ 1.5, 2.5 })) --> 205
pairs = function() return next, {} end
print(use({ 1.5, 2.5 })) --> 5
ipairs = nil
setmetatable(_G, { __index = function() return pairs end })
print(use({ 1.5, 2.5 })) --> 0
