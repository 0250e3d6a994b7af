-- dialect: lua54
local function refusal(reader) return select(2, load(reader)):match("^[^\n]*") end
print(refusal(function() return {} end):match(":2: (.*)")) --> reader function must return a string
print(refusal(function() error("no more", 0) end)) --> no more
