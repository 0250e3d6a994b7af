-- dialect: lua54
print(os.execute("exit 3")) --> nil	exit	3
print(os.execute("kill -TERM $$")) --> nil	signal	15
print(io.popen("kill -TERM $$"):close()) --> nil	signal	15
