-- dialect: lua54
local file = io.tmpfile()
file:write("0x1F -2.5e1 rest\n", 12, "\n\nlast"):seek("set")
print(file:read("n", "n", "l")) --> 31	-25.0	 rest
print(#file:read("L"), file:read("l") == "", file:read(0) == "", file:read(2), file:read("a"))
--> 3	true	true	la	st
print(file:read("a") == "", file:read("l"), file:read(0), file:seek("end")) --> true	nil	nil	25
print(io.type(file), file:close(), io.type(file), io.type(1)) --> file	true	closed file	nil
print(pcall(file.read, file)) --> false	attempt to use a closed file
