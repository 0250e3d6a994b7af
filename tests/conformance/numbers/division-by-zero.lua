-- dialect: lua54
print(select(2, pcall(load("return 1 // 0"))):match("attempt.*")) --> attempt to divide by zero
print(1 // 0.0) --> inf
return 1 + {} -- error: attempt to perform arithmetic on a table value
