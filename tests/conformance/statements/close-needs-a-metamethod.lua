-- dialect: lua54
local nothing <close> = nil
local no <close> = false
local plain <close> = {} -- error: variable 'plain' got a non-closable value
