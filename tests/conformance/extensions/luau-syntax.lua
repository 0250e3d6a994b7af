type Pair<A, B = string> = { first: A, read second: B?; [number]: (A) -> ...B }
local calls = 0
local function key(): string calls += 1 return "n" end
local t: Map<string, List<number>>= { n = 0b11 } :: any
t[key()] *= 1_000
const label = if t.n > 5 then `big {`{t.n}`}` else "small"
for k, v in { "a" } do print(k, v, label, calls) end --> 1	a	big 3000	1
