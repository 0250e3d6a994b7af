local b = buffer.create(8)
print(buffer.len(b), buffer.readf64(b, 0)) --> 8	0
buffer.writeu32(b, 0, 0xFFFE0180)
print(buffer.readu8(b, 0), buffer.readi8(b, 0), buffer.readu16(b, 2), buffer.readi16(b, 2))
--> 128	-128	65534	-2
print(buffer.readu32(b, 0), buffer.readi32(b, 0), buffer.readu16(b, 1)) --> 4294836608	-130688	65025
buffer.writeu8(b, 0, 257.9) buffer.writei8(b, 1, -1) buffer.writeu16(b, 2, 0x12345) buffer.writei32(b, 4, -2)
print(buffer.tostring(b):byte(1, -1)) --> 1	255	69	35	254	255	255	255
buffer.writef32(b, 0, 0.1)
print(buffer.readf32(b, 0)) --> 0.10000000149011612
buffer.writef64(b, 0, 0.1)
print(buffer.readf64(b, 0)) --> 0.1
print(pcall(buffer.readu16, b, 7)) --> false	buffer access out of bounds
print(pcall(buffer.writeu8, b, -1, 0)) --> false	buffer access out of bounds
print(pcall(buffer.create, -1)) --> false	invalid argument #1 to 'create' (size)
print(pcall(buffer.len, "text")) --> false	invalid argument #1 to 'len' (buffer expected, got string)
