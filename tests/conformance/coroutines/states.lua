-- dialect: lua54
local co = coroutine.create(function() print(coroutine.isyieldable()) coroutine.yield() end) --> true
coroutine.resume(co)
print(coroutine.status(co), coroutine.close(co), coroutine.status(co), coroutine.resume(co))
--> suspended	true	dead	false	cannot resume dead coroutine
local many = {}
for i = 1, 100000 do many[i] = coroutine.wrap(coroutine.yield) many[i]() end
print(many[100000]("last")) --> last
