-- dialect: lua54
print(("%q %q %q %q"):format(1, math.mininteger, nil, true)) --> 1 0x8000000000000000 nil true
print(("%q %q %q %q"):format(0.5, 1 / 0, -1 / 0, 0 / 0)) --> 0x1p-1 1e9999 -1e9999 (0/0)
print(pcall(string.format, "%q", {})) --> false	bad argument #2 to 'string.format' (value has no literal form)
print(("%c%3c|%-7p|"):format(65, 66, 1)) --> A  B|(null) |
local t = {}
print(tostring(t) == ("table: %p"):format(t), ("%p"):format("a") == ("%p"):format("b")) --> true	false
print(pcall(string.format, "%d")) --> false	bad argument #2 to 'string.format' (no value)
