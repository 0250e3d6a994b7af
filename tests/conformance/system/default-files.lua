-- dialect: lua54
local name = os.tmpname()
io.output(name):setvbuf("no")
io.write("one\n", 2, "\n")
io.input(name)
print(io.read(), io.lines()(), io.read()) --> one	2	nil
print(io.close(), pcall(io.write, "x")) --> true	false	default output file is closed
io.input():close()
os.remove(name)
