print(select("#", coroutine.running()), coroutine.isyieldable()) --> 1	true
local thread = coroutine.create(function() print(coroutine.resume(coroutine.running())) end)
--> false	cannot resume running coroutine
coroutine.resume(thread)
print(coroutine.resume(thread)) --> false	cannot resume dead coroutine
print(pcall(coroutine.close, coroutine.running())) --> false	cannot close running coroutine
local failed = coroutine.create(error)
coroutine.resume(failed, "why", 0)
print(coroutine.close(failed)) --> false	why
print(coroutine.close(failed)) --> true
print(pcall(table.sort, { 1, 2 }, coroutine.yield))
--> false	attempt to yield across metamethod/C-call boundary
print(coroutine.wrap(pcall)(coroutine.yield, "through pcall")) --> through pcall
