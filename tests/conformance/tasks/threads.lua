local thread = coroutine.create(function(first) print(first, coroutine.yield()) end)
print(task.spawn(thread, "a") == thread, task.defer(thread, "b") == thread) --> true	true
--> a	b
print(task.wait(0.01) >= 0.01, coroutine.status(thread)) --> true	dead
local sleeper = task.spawn(function() print(task.wait(1000)) end)
task.spawn(sleeper, "woken early") --> woken early
print(pcall(task.spawn, thread)) --> false	bad argument #1 to 'task.spawn' (cannot schedule a dead thread)
print(pcall(task.delay, 1, "x"))
--> false	bad argument #2 to 'task.delay' (function or thread expected, got string)
print(pcall(task.wait, {})) --> false	bad argument #1 to 'task.wait' (number expected, got table)
