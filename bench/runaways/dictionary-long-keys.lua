local key, content = ("aA"):rep(2e6), {}
for index = 1, 100 do content[index] = { [key] = 1 } end
local dictionary = require("Dictionary")(content)
while true do pcall(dictionary.get, dictionary, key:upper()) end
