-- dialect: lua54
print(os.date("!%Y-%m-%d %H:%M:%S %a %j %V", 1e9), os.date("!*t", 0).wday)
--> 2001-09-09 01:46:40 Sun 252 36	5
