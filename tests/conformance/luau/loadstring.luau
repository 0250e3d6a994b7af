print(load, loadstring("local a: number = ... return a + 1, 10 / 2")(1)) --> nil	2	5
local hidden = 1
loadstring("shared = 2")()
print(loadstring("return hidden, shared")()) --> nil	2
local chunk, message = loadstring("\nreturn +", "=name")
print(chunk, message:match("^name:2: ") ~= nil) --> nil	true
print(pcall(loadstring("error('x')"))) --> false	[string "error('x')"]:1: x
print(setfenv(loadstring("return x"), { x = 3 })()) --> 3
