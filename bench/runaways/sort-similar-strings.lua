local list, prefix = {}, ("x"):rep(60)
for index = 1, 1e5 do list[index] = prefix .. index * 7919 % 1e5 end
while true do table.sort(list) end
