return table.create(2000, ("é"):rep(5e5))
