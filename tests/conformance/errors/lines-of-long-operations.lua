-- dialect: lua54
local function lineOf(source)
  return (select(2, pcall(load(source, "=x"))):match("^x:(%d+)"))
end
print(lineOf "return 1\n<\n{}") --> 3
print(lineOf "return {}\n..\n'a'\n..\n'b'") --> 4
print(lineOf "return {}\n+\n1") --> 2
