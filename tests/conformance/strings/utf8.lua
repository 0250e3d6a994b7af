-- dialect: lua54
print(utf8.len("häß€"), utf8.codepoint("€"), utf8.offset("häß€", 3), utf8.char(228), utf8.len("\xff"))
--> 4	8364	4	ä	nil	1
