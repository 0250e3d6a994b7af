local source = "f" .. ("\"\""):rep(8e4)
while true do pcall(load(source)) end
