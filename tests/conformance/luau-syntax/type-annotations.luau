local a: number, b: string? = 1, nil
local function pick<T, U...>(first: T, ...: U...): (T, U...) return first, ... end
local function sum(...: number): ...number return ... end
local object = {}
function object:method<T>(value: T): () print(value) end
for i: number = 1, 1 do for _: number, v: string in { "x" } do print(i, v) end end --> 1	x
object:method(a) --> 1
print(b, pick(1, sum(2, 3))) --> nil	1	2	3
local wrong: string = 5
print(wrong) --> 5
