local search = for _ = 1, 2 do
  print(search) -- error: 'search' names a loop
end
