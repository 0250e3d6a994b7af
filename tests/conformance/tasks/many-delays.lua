local order = {}
for _, n in { 5, 2, 7, 1, 4, 6, 3 } do
  local thread = task.delay(n / 10, table.insert, order, n)
  if n == 4 then task.cancel(thread) end
end
task.wait(0.8)
print(table.concat(order, " ")) --> 1 2 3 5 6 7
