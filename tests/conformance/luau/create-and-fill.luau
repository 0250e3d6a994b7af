local function border(size, ...)
  local t = table.create(size)
  for _, index in { ... } do t[index] = true end
  return #t
end
print(border(8, 1, 2, 5), border(8, 1, 3), border(8, 2), border(8, 8)) --> 5	3	2	8
print(border(2, 1, 2, 4, 3), border(4, 4, 5), border(1, 3, 2, 1)) --> 4	0	3
