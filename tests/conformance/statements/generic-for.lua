-- dialect: lua54
local function upTo(limit, previous)
  if previous < limit then return previous + 1, previous * previous end
end
for n, square, extra in upTo, 2, 0 do print(n, square, extra) end
--> 1	0	nil
--> 2	1	nil
local closing = setmetatable({}, { __close = function() print("closed") end }) --> closed
for _ in upTo, 5, 0, closing do break end
local t = { a = 1, b = 2, c = 3, 10, 20 }
for key in pairs(t) do t[key] = nil end
print(next(t)) --> nil
local proxy = setmetatable({}, { __pairs = function() return upTo, 1, 0 end })
for key in pairs(proxy) do print(key) end --> 1
