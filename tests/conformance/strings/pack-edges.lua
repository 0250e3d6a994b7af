-- dialect: lua54
local function hex(bytes) return (bytes:gsub(".", function(byte) return ("%02x"):format(byte:byte()) end)) end
print(hex(string.pack(">i3 <I2 i9", -2, 0x102, -1)), hex(string.pack(">f d", 1.5, -2)))
--> fffffe0201ffffffffffffffffff	3fc00000c000000000000000
print(hex(string.pack("!4 b i4 z s1 x", 1, 2, "a", "bc")), string.packsize("!8 b Xi8 c3"))
--> 0100000002000000610002626300	11
print(string.unpack("<i7 J", string.pack("<i7 J", -(1 << 55), -1))) --> -36028797018963968	-1	16
print(pcall(string.pack, "i7", 1 << 55)) --> false	bad argument #2 to 'string.pack' (integer overflow)
print(pcall(string.pack, "B", -1)) --> false	bad argument #2 to 'string.pack' (unsigned overflow)
print(pcall(string.unpack, "i9", ("\1"):rep(9))) --> false	9-byte integer does not fit into Lua Integer
print(pcall(string.pack, "b y", 1)) --> false	invalid format option 'y'
