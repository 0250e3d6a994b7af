-- dialect: lua54
::open print("never") -- error: '::' expected near 'print'
