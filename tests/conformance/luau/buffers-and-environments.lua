-- dialect: luau
local bytes = buffer.create(8)
buffer.writei16(bytes, 0, -2)
print(buffer.readu16(bytes, 0), buffer.readbits(bytes, 0, 3), typeof(bytes), (pcall(buffer.readf64, bytes, 1)))
--> 65534	6	buffer	false
print(setfenv(function() return x end, { x = 5 })(), ({ [vector.one] = "by value" })[vector.create(1, 1, 1)])
--> 5	by value
coroutine.yield()
error("never reached")
