-- dialect: lua54
print(("key = value"):match("^(%w+)%s*=%s*(.-)$")) --> key	value
print(("f(a(b))c"):match("%b()"), ("THE (quick) fox"):find("%f[%a]%l+")) --> (a(b))	6	10
print(("abc"):gsub("%w", { a = 1, b = true and "B" }), ("abc"):gsub("", "-")) --> 1Bc	-a-b-c-	4
print(pcall(string.find, "a", "[a")) --> false	malformed pattern (missing ']')
