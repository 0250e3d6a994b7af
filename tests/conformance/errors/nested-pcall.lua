-- dialect: lua54
local function nest() return pcall(nest) end
print(select(-1, nest()):match("stack overflow")) --> stack overflow
