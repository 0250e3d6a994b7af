-- dialect: lua54
local t = { [1] = "integer", [2 ^ 53] = "large", [1.5] = "fraction", ["1"] = "string" }
print(t[1.0], t[1 << 53], t[1.5], t["1"], t[nil], t[0 / 0]) --> integer	large	fraction	string	nil	nil
t[2.0] = true
print(math.type(next({ [2.0] = true })), #t) --> integer	2
print(pcall(rawset, t, nil, 1)) --> false	table index is nil
print(pcall(rawset, t, 0 / 0, 1)) --> false	table index is NaN
