-- dialect: lua54
local items = { 3, 1, 2 }
local userdata = debug.setmetatable(io.tmpfile(), {
  __index = items,
  __newindex = items,
  __len = function() return #items end,
})
table.sort(userdata, function(a, b) return a > b end)
print(table.concat(items, " ")) --> 3 2 1

-- With nothing to sort, the order function is not looked at.
print(pcall(table.sort, { 1 }, false)) --> true
print((pcall(table.sort, items, false))) --> false
