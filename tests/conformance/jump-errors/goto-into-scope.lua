-- dialect: lua54
goto past
local skipped = 1
::past:: print(skipped) -- error: <goto past> at line 2 jumps into the scope of local 'skipped'
