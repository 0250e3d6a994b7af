-- dialect: lua51
print(table.unpack, table.pack, rawlen, utf8, math.type, string.pack, coroutine.close, _VERSION)
--> nil	nil	nil	nil	nil	nil	nil	Lua 5.1
print(string.format("%d %5.1f %q", 3.7, 1, "a\r"), pcall(string.format, "%a", 1))
--> 3   1.0 "a\r"	false	invalid option '%a' to 'format'
print(("ab c"):gsub("%w*", "x")) --> xx xx	4
print(("a.b"):gsub("%.", "%-")) --> a-b	1
print(("g!"):find("%g+")) --> 1	1
print(("abc"):find("", 10)) --> 4	3
print(("a\0b"):find("%z\0ignored")) --> 2	2
local list = { "a" }
table.insert(list, 4, "d")
table.insert(list, 0, "z")
print(list[0], list[1], list[2], table.maxn(list), table.getn({ 1, 2 })) --> z	nil	a	4	2
print(pcall(unpack, {}, 1, 8000)) --> false	too many results to unpack
print(math.mod(-7, 3), math.log(8, 2) > 2.5, tonumber("0x10", 16), tonumber(11, 2)) --> -1	false	16	3
math.randomseed(7)
print(math.random(1000), math.random(10, 20)) --> 487	19
print(io.write(""), os.execute("exit 3"), io.popen("exit 3"):close()) --> true	768	true
print(pcall(io.read, "l")) --> false	bad argument #1 to '?' (invalid option)
