-- dialect: lua54
print(string.pack("c4", "ab") == "ab\0\0", string.unpack("c2s1z", "ab\1cd\0")) --> true	ab	c	d	7
print(pcall(string.pack, "c1", "ab")) --> false	bad argument #2 to 'string.pack' (string longer than given size)
print(pcall(string.pack, "s1", ("a"):rep(256))) --> false	bad argument #2 to 'string.pack' (string length does not fit in given size)
print(pcall(string.packsize, "s")) --> false	bad argument #1 to 'string.packsize' (variable-length format)
print(pcall(string.packsize, "!4i3")) --> false	bad argument #1 to 'string.packsize' (format asks for alignment not power of 2)
