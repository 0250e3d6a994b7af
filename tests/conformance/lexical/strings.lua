-- dialect: lua54
print("\65\x42\u{43}\z   D", #"\u{20AC}", [==[a]]b]==], 0x.8p1, "--> not a directive")
--> ABCD	3	a]]b	1.0	--> not a directive
