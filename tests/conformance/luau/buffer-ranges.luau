local b = buffer.fromstring("abcdef")
buffer.copy(b, 1, b, 0, 4)
print(buffer.tostring(b), buffer.readstring(b, 2, 3), #buffer.readstring(b, 6, 0)) --> aabcdf	bcd	0
buffer.copy(b, 4, buffer.fromstring("XY"))
buffer.writestring(b, 0, "123", 2)
print(buffer.tostring(b)) --> 12bcXY
buffer.fill(b, 3, 0x2D) buffer.fill(b, 0, 0x12B, 1)
print(buffer.tostring(b), b == buffer.fromstring(buffer.tostring(b))) --> +2b---	false
print(pcall(buffer.writestring, b, 0, "ab", 3)) --> false	string length overflow
print(pcall(buffer.copy, b, 1, b)) --> false	buffer access out of bounds
print(pcall(buffer.fill, b, 5, 0, 2)) --> false	buffer access out of bounds
local bits = buffer.create(5)
buffer.writebits(bits, 4, 32, 0x89ABCDEF) buffer.writebits(bits, 0, 2, 7)
print(buffer.readbits(bits, 4, 32), buffer.readbits(bits, 0, 8), buffer.readbits(bits, 40, 0))
--> 2309737967	243	0
print(pcall(buffer.readbits, bits, 0, 33)) --> false	bit count is out of range of [0; 32]
print(pcall(buffer.readbits, bits, 39, 2)) --> false	buffer access out of bounds
