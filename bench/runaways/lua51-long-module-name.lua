local name = ("a."):rep(1e6)
while true do pcall(module, name) package.loaded[name] = nil end
