local t = setmetatable({}, {
  __index = function(t, n)
    if n == 0 then return 0 end
    local m = n - 1
    return 1 + (1 + (1 + (1 + (1 + t[m]))))
  end,
})
while true do local _ = t[25000] end
