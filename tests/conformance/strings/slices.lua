-- dialect: lua54
local s = "hello"
print(s:sub(2, 4), s:sub(-3), s:sub(0), s:sub(4, 2), s:sub(-99, 99), s:sub(math.mininteger, 1))
--> ell	llo	hello		hello	h
print(s:byte(), s:byte(-1), s:byte(10), s:byte(2, 3)) --> 104	111	nil	101	108
print(string.char(104, 105), s:len(), s:rep(2, "-"), s:rep(-1), s:reverse(), ("é a"):upper())
--> hi	5	hello-hello		olleh	é A
print(s:rep(20):reverse():sub(1, 6), pcall(string.char, 256))
--> olleho	false	bad argument #1 to 'string.char' (value out of range)
