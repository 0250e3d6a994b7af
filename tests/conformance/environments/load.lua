-- dialect: lua54
local environment = { y = 2 }
print(load("x = ... return x + y", "chunk", "t", environment)(40), environment.x, x) --> 42	40	nil
local pieces = { "return ", "'a'", " .. 'b'" }
print(load(function() return table.remove(pieces, 1) end)()) --> ab
print(load("return 1", "=name", "b")) --> nil	attempt to load a text chunk (mode is 'b')
print(load("x =", "=name")) --> nil	name:1: unexpected symbol near <eof>
print(load("x =", "@file.lua")) --> nil	file.lua:1: unexpected symbol near <eof>
print(load("x =\n\n")) --> nil	[string "x =..."]:3: unexpected symbol near <eof>
print(pcall(load("return x", "=name", "t", nil)))
--> false	name:1: attempt to index a nil value (upvalue '_ENV')
