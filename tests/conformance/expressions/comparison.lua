-- dialect: lua54
print(1 == 1.0, "1" == 1, {} == {}, "a" < "B", "" < "a", "a\0b" < "a\0c", "10" < "9")
--> true	false	false	false	true	true	true
print(math.maxinteger + 0.0 == math.maxinteger, math.maxinteger < 2 ^ 63, 0 / 0 == 0 / 0)
--> false	true	false
print((select(2, pcall(function() return 1 < "2" end)):match("attempt.*")))
--> attempt to compare number with string
print((select(2, pcall(function() return {} <= {} end)):match("attempt.*")))
--> attempt to compare two table values
