local steps = table.create(1000, ("a"):rep(1e6))
while true do pcall(require, steps) end
