-- dialect: lua54
print(pcall(string.find, "a", "%fa")) --> false	missing '[' after '%f' in pattern
print(pcall(string.find, "a", "(a)%2")) --> false	invalid capture index %2
print(pcall(string.find, "a", "(a%1)")) --> false	invalid capture index %1
print(pcall(string.find, "a", "[a")) --> false	malformed pattern (missing ']')
print(pcall(string.gsub, "a", "a", "%z")) --> false	invalid use of '%' in replacement string
print(pcall(string.gsub, "a", "a", true)) --> false	bad argument #3 to 'string.gsub' (string/function/table expected, got boolean)
