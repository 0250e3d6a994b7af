print(utf8.char(72, 0x20AC):byte(1, -1)) --> 72	226	130	172
print(utf8.len("a\u{20AC}"), utf8.offset("a\u{20AC}b", 3), utf8.codepoint("\u{10FFFF}")) --> 2	5	1114111
print(utf8.len("\xF4\x90\x80\x80")) --> nil	1
print(pcall(utf8.char, 0x110000)) --> false	invalid argument #1 to 'char' (value out of range)
print(pcall(utf8.codepoint, "\xFF")) --> false	invalid UTF-8 code
print(pcall(utf8.len, "a", 3)) --> false	invalid argument #2 to 'len' (initial position out of string)
for position, code in utf8.codes(7) do print(position, code) end --> 1	55
