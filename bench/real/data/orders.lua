-- The data that the other programs work on: `count` orders of a shop.
return function(count)
  local orders = {}
  for id = 1, count do
    local lines = {}
    for line = 1, 1 + id % 4 do
      lines[line] = { item = "item-" .. id * line % 977, count = line, price = id % 89 + 0.25 }
    end
    orders[id] = {
      id = id,
      customer = { name = ('Customer "%d"'):format(id * 31 % 1009), country = id % 3 == 0 and "NZ" or "BR" },
      paid = id % 2 == 0,
      note = ("Leave it by the door.\n"):rep(id % 3),
      lines = lines,
    }
  end
  return orders
end
