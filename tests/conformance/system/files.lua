-- dialect: lua54
local name = os.tmpname()
local file = assert(io.open(name, "w+"))
file:write("line\n", 12, " rest"):seek("set")
print(file:read("l", "n", "a")) --> line	12	 rest
print(file:close(), io.type(file), os.remove(name), select(3, io.open(name)))
--> true	closed file	true	2
print(io.popen("echo piped"):read("l"), os.execute("exit 3")) --> piped	nil	exit	3
