-- dialect: lua54
local function descend(depth)
  if depth == 0 then return (debug.traceback("deep")) end
  return (descend(depth - 1))
end
local text = descend(100)
print(text:match("^(.-)\n(.-)\n")) --> deep	stack traceback:
print(select(2, text:gsub("\n", "")), text:find("\n\t%.%.%.\t%(skipping %d+ levels%)\n") ~= nil) --> 23	true
print(debug.traceback(_G) == _G) --> true
