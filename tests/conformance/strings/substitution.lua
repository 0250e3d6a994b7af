-- dialect: lua54
print(("hello world"):gsub("(%w+) (%w+)", "%2 %1 %0 %%")) --> world hello hello world %	1
print(("abc"):gsub("%w", { a = 1, b = false })) --> 1bc	3
print(("abc"):gsub(".", string.upper, 2)) --> ABc	2
print(("a b"):gsub("%w*", "-")) --> - -	2
print(("aaa"):gsub("^a", "b")) --> baa	1
print(pcall(string.gsub, "a", "a", "%2")) --> false	invalid capture index %2
for position, word in ("one two"):gmatch("()(%a+)", 2) do print(position, word) end
--> 2	ne
--> 5	two
