-- dialect: lua55
print(pcall(error)) --> false	<no error object>
print(xpcall(error, type)) --> false	nil
print(coroutine.resume(coroutine.create(error))) --> false	<no error object>

local callable = function() return debug.getinfo(1, "t").extraargs end
for _ = 1, 15 do callable = setmetatable({}, { __call = callable }) end
print(callable()) --> 15
print(pcall(setmetatable({}, { __call = callable }))) --> false	'__call' chain too long
print(pcall(setmetatable({}, { __call = string.rep }))) --> false	bad extra argument #1 to 'string.rep' (string expected, got table)

local ordered = setmetatable({}, { __lt = function() return true end })
print(pcall(load("return ... <= ...", "=s"), ordered)) --> false	s:1: attempt to compare two table values
print(pcall(load(string.dump(function() return {} + 1 end, true)))) --> false	?:?: attempt to perform arithmetic on a table value

function named() return (debug.traceback("", 0)) end
print(named():match("in (.-)\n.-in (.-)\n")) --> field 'traceback'	global 'named'
