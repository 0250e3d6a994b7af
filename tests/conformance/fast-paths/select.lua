-- dialect: lua54
local function pick(selector, ...) return (select(selector, ...)) end
print(pick(1, "a", "b"), pick(2, "a", "b"), pick(3, "a", "b"), pick(-1, "a", "b")) --> a	b	nil	b
print(pick("#"), pick("#", nil, nil), pick(2.0, "a", "b"), pick("2", "a", "b")) --> 0	2	b	b
print((select(2, pcall(pick, 0, "a")):match("bad.*"))) --> bad argument #1 to 'select' (index out of range)

local function rest(position, ...) return select(position, ...) end
print(rest(2, "a", "b", "c")) --> b	c

select = function() return "mine" end
print(pick(1, "a"), pick("#", "a")) --> mine	mine
