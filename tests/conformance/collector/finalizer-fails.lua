-- dialect: lua54
setmetatable({}, { __gc = function() print("the next one runs") end })
setmetatable({}, { __gc = function() error("only a warning") end })
collectgarbage() --> the next one runs
print("and so does the script") --> and so does the script
