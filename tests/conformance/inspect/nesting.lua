local inspect = require("inspect")
local shared = { 1 }
local t = { shared, shared }
t.inner = { outer = t }
print(inspect(t)) --> { { 1 }, { 1 }, inner = { outer = <cycle> } }
print(inspect({ short = { 1 }, long = ("x"):rep(60) }))
--> {
-->   long = "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx",
-->   short = { 1 }
--> }
local deep = {}
for _ = 1, 10000 do deep = { deep } end
print(inspect(deep):match("{%.%.%.}")) --> {...}
