-- The host compiles what the script gives it, and reports the syntax error.
local source = ('x = f(1, 2) '):rep(5e3) .. 'end'
while true do explain(source) end
