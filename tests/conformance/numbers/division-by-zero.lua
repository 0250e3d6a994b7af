-- dialect: lua54
return 1 // 0 -- error: attempt to divide by zero
