-- dialect: lua54
collectgarbage("incremental")
print(collectgarbage("generational"), collectgarbage("incremental", 160, 200)) --> incremental	generational
print(collectgarbage("setpause", 120), collectgarbage("setpause", 200)) --> 160	120
print(collectgarbage("setstepmul", 400), collectgarbage("setstepmul", 100)) --> 200	400
print(pcall(collectgarbage, "other")) --> false	bad argument #1 to 'collectgarbage' (invalid option 'other')
