-- dialect: lua54
print(("say 'a\"b' now"):match("(['\"])(.-)%1")) --> '	a"b
print(("abab"):find("(ab)%1")) --> 1	4	ab
print(("color colour"):gsub("colou?r", "c")) --> c c	2
print(("Hello42"):match("[a-f]([g-z]+)[^0-3]()")) --> llo	7
print(("(a(b)"):match("^%b()"), ("aa"):match("()%1")) --> nil	nil
