local kept = {}
for i = 1, 4 do if i % 2 == 0 then continue end table.insert(kept, function() return i end) end
print(#kept, kept[1](), kept[2]()) --> 2	1	3
local n, sum = 0, 0
while n < 4 do n += 1 if n == 2 then continue end sum += n end
repeat local done = n == 6 n += 1 if n > 5 then continue end sum += 100 until done
print(n, sum) --> 7	108
