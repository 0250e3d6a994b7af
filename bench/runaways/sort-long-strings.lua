table.sort(table.create(1e5, ("x"):rep(8e6)))
