print(("%d %5.1f %x %*|%*"):format(3.9, 1, -1, nil, 1e15))
--> 3   1.0 ffffffffffffffff nil|1000000000000000
print(("%q %s %i"):format('a"b', 10 / 2, -2.5)) --> "a\"b" 5 -2
print(("ab"):rep(2.9, ","), ("hello"):sub(1.9, -2.9), ("a\0b"):find("%z")) --> abab	hell	2	2
print(("a b"):gsub("%w*", "x")) --> xx xx	4
print(("abc"):gmatch(".", 2)()) --> a
print(pcall(string.format, "%s", {}))
--> false	invalid argument #2 to 'format' (string expected, got table)
print(pcall(string.format, "%a", 1)) --> false	invalid option '%a' to 'format'
print(pcall(string.format, "%d")) --> false	missing argument #2
