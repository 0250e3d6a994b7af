-- dialect: lua54
collectgarbage()
local before = collectgarbage("count")
local kept = ("x"):rep(2000000)
print(collectgarbage("count") - before > 1000) --> true
kept = nil
collectgarbage()
print(collectgarbage("count") - before < 1000) --> true
