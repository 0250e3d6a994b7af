local chunk = loadstring([[local function inner(...) return debug.traceback(...), coroutine.yield() end
local function outer(...) return (inner(...)) end
return (outer(...))]], "=chunk")
local function show(text) print((text:gsub("\n", "|"))) end
local thread = coroutine.create(chunk)
coroutine.resume(thread, "message")
show(debug.traceback(thread)) --> chunk:1 function inner|chunk:2 function outer|chunk:3|
show(debug.traceback(thread, "from 2", 2)) --> from 2|chunk:2 function outer|chunk:3|
show(select(2, coroutine.resume(thread)))
--> message|chunk:1 function inner|chunk:2 function outer|chunk:3|
show(debug.traceback(thread, "dead")) --> dead|
