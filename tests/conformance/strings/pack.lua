-- dialect: lua54
print(string.unpack("<i2>s1zd", string.pack("<i2>s1zd", -2, "ab", "c", 0.5))) --> -2	ab	c	0.5	16
