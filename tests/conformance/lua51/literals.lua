-- dialect: lua51
local goto = "a name"
print(goto) --> a name
print("\x41\z \u{41}\.") --> x41z u{41}.
print([=[ [[ ]=] == " [[ ") --> true
print(0xff, 0x1p4, 1e2) --> 255	16	100
print(10 / 2, 2 ^ 53, 1e14, 1e14 - 1, 0.1, -7 % 3, 1 / 0)
--> 5	9.007199254741e+15	1e+14	99999999999999	0.1	2	inf
print("10" + 1, 10 .. "", 9007199254740993) --> 11	10	9.007199254741e+15
for i = "1", "2" do print(type(i), i) end
--> number	1
--> number	2
