const limit: number, other = 3, "b"
const list = {}
list[1] = limit
const function double(n) return if n > 10 then n else double(n * 2) end
do local limit = 4 limit += 1 print(limit) end --> 5
print(limit, other, list[1], double(limit)) --> 3	b	3	12
local const = { const = 1 }
const.const += 1
print(const.const) --> 2
