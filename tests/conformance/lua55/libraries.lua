-- dialect: lua55
print(_VERSION, math.pow, debug.setcstacklimit, math.frexp(8)) --> Lua 5.5	nil	nil	0.5	4
print(next(table.create(8, 8)), pcall(table.create, 1, -1)) --> nil	false	bad argument #2 to 'table.create' (out of range)
print(utf8.offset("aé€", 3)) --> 4	6
print(utf8.offset("a", 2)) --> 2	2
print(string.packsize("c4000000000")) --> 4000000000
print(pcall(load, "", "", "B")) --> false	bad argument #3 to 'load' (invalid mode)
print(select("#", io.open("/dev/null"):write("x"))) --> 4

print(collectgarbage("param", "pause", 200), collectgarbage("param", "pause")) --> 250	200
print(pcall(collectgarbage, "setpause")) --> false	bad argument #1 to 'collectgarbage' (invalid option 'setpause')
