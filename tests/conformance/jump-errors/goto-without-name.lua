-- dialect: lua54
goto 1 -- error: <name> expected near '1'
