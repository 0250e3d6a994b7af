local t = { 1, 2, 3 }
print(table.count(t, function(n) t[#t + 1] = n return true end), #t) --> 3	6
print(table.unpack(table.transform({ 1, 2, 3 }, function(n) if n ~= 2 then return n == 1 end end)))
--> true	false
print(table.find({ 1, nil, 3 }, 3), pcall(table.find, {}, 1, 0))
--> nil	false	bad argument #3 to 'table.find' (index out of range)
