local t = { 1, 2, 3, 4, key = 5 }
print(table.transform(t, math.max, 2) == t, table.concat(t, " "), t.key) --> true	2 2 3 4	5
table.transform(t, function(n) if n > 2 then return n > 3, "dropped" end end)
print(#t, t[1], t[2], t[3], t[4]) --> 2	false	true	nil	nil
t = { -1, -2, "x" }
print(pcall(table.transform, t, math.abs) or table.concat(t, " ")) --> -1 -2 x
