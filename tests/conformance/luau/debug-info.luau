local function named(a, b, ...) return debug.info(1, "nla") end
print(named()) --> named	1	2	true
local t = {}
function t.member() end
function t:method() end
local assigned = function() end
print(debug.info(t.member, "n"), debug.info(t.method, "nal")) --> member	method	1	false	5
print(#debug.info(assigned, "n")) --> 0
print(debug.info(math.floor, "snla")) --> [C]	floor	-1	0	true
print(debug.info(loadstring("", "=chunk"), "s"), debug.info(named, "f") == named) --> chunk	true
local thread = coroutine.create(function() coroutine.yield() end)
coroutine.resume(thread)
print(debug.info(thread, 0, "n"), debug.info(thread, 1, "l"), select("#", debug.info(thread, 2, "l"))) --> yield	11	0
print(select("#", debug.info(2, "n"))) --> 0
print(pcall(debug.info, 1, "nn")) --> false	invalid argument #2 to 'info' (duplicate option)
print(pcall(debug.info, 1, "x")) --> false	invalid argument #2 to 'info' (invalid option)
print(pcall(debug.info, -1, "n")) --> false	invalid argument #1 to 'info' (level can't be negative)
