-- dialect: lua51
local thread = coroutine.create(loadstring([[
local function pause() coroutine.yield() end
local function count(n) if n > 0 then return count(n - 1) end pause() end
local t = { start = function() count(2) end }
t.start()]], "=x"))
coroutine.resume(thread)
for line in debug.traceback(thread):gmatch("[^\n\t]+") do print(line) end
--> stack traceback:
--> [C]: in function 'yield'
--> x:1: in function 'pause'
--> x:2: in function <x:2>
--> (tail call): ?
--> (tail call): ?
--> x:3: in function 'start'
--> x:4: in main chunk
print(debug.getinfo(thread, 3, "S").what) --> tail
local held = 1
local function closure() return held, print end
print(debug.getinfo(closure, "u").nups, debug.getupvalue(closure, 1)) --> 1	held	1
