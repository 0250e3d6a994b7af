-- dialect: lua54
local function depth(n) return n == 0 and 0 or 1 + depth(n - 1) end
local function loop(n) if n == 0 then return "done" end return loop(n - 1) end
print(depth(190000), coroutine.wrap(depth)(190000), loop(1000000)) --> 190000	190000	done
print(select(2, pcall(depth, -1)):match("stack overflow")) --> stack overflow
