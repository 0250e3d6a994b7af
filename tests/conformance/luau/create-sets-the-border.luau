local t = table.create(3)
print(#t, next(t)) --> 0	nil
t[1] = 1
t[3] = 3
print(#t, unpack(t)) --> 3	1	nil	3
print(#table.clone(t)) --> 3

local list = table.create(1000)
for n = 1, 1500 do table.insert(list, n) end
print(#list, list[1500]) --> 1500	1500

local cleared = { 1, 2, 3, 4 }
table.clear(cleared)
cleared[4] = true
print(#cleared) --> 4

local function filled(t, ...)
  for _, key in { ... } do t[key] = true end
  return #t
end
print(filled(table.create(4, 1), 6), filled(table.create(4), 6, 4, 1, 9, 7, 2)) --> 4	7
