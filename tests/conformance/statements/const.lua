-- dialect: lua54
local limit <const> = 3
limit = 4 -- error: attempt to assign to const variable 'limit'
