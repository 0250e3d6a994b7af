-- dialect: lua54
local name = os.tmpname()
assert(io.open(name, "w")):write("1 a\n2 b\n"):close()
for number, rest in io.lines(name, "n", "l") do io.write(number * 2, rest, ";") end
print() --> 2 a;4 b;
local step, _, _, file = io.lines(name)
print(step(), step(), step(), io.type(file), tostring(file)) --> 1 a	2 b	nil	closed file	file (closed)
print(pcall(step)) --> false	file is already closed
os.remove(name)
print((pcall(io.lines, name))) --> false
