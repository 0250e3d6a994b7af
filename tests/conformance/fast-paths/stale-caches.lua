-- dialect: lua54
local class = { name = "old" }
local object = setmetatable({}, { __index = class })
local function read() return object.name end
local function write(value) object.name = value end
print(read()) --> old
getmetatable(object).__index = { name = "new" }
print(read()) --> new
write("own") write(nil)
getmetatable(object).__newindex = function() print("intercepted") end --> intercepted
write("again")
local function floor() return math.floor(1.5) end
floor()
math.floor = function() return "replaced" end
print(floor()) --> replaced
