local function say(text) return function(...) print(text, ...) end end

task.delay(0, function() task.defer(say("deferred by a timer")) print("timer") end)
task.delay(0, say("next timer"), 1, nil)
task.defer(function() task.defer(say("deferred twice")) print("deferred") end)
task.spawn(say("spawned"), 1, nil) --> spawned	1	nil
print("script") --> script
--> deferred
--> deferred twice
--> timer
--> deferred by a timer
--> next timer	1	nil
