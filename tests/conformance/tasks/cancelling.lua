local deferred = task.defer(print, "never")
task.cancel(deferred)
task.cancel(deferred)
print(coroutine.status(deferred)) --> dead
print(pcall(task.cancel, coroutine.running())) --> false	cannot cancel a running thread
local second
task.delay(0, function() task.cancel(second) print("first of the frame") end) --> first of the frame
second = task.delay(0, print, "never")
coroutine.close(task.delay(1000, print, "never"))
