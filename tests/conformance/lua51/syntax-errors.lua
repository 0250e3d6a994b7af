-- dialect: lua51
local function refusal(source) return select(2, loadstring(source, "=x")) end
print(refusal("x")) --> x:1: '=' expected near '<eof>'
print(refusal("(x)")) --> x:1: syntax error near '<eof>'
print(refusal("f() = 1")) --> x:1: unexpected symbol near '='
print(refusal("local 1")) --> x:1: '<name>' expected near '1'
print(refusal("end")) --> x:1: '<eof>' expected near 'end'
print(refusal("do break end")) --> x:1: no loop to break near 'end'
print(refusal("x = [[ [[ ]]")) --> x:1: nesting of [[...]] is deprecated near '['
print(refusal("--[[ open")) --> x:1: unfinished long comment near '<eof>'
print(refusal("x = 'ab\\256'")) --> x:1: escape sequence too large near ''ab'
print(refusal("x = \1")) --> x:1: unexpected symbol near 'char(1)'
print(refusal("local " .. ("a, "):rep(200) .. "b")) --> x:1: main function has more than 200 local variables
print(select(2, loadstring(("x"):rep(70) .. " y")))
--> [string "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx..."]:1: '=' expected near 'y'
print(pcall(loadstring("error('no') --" .. ("x"):rep(70))))
--> false	[string "error('no') --xxxxxxxxxxxxxxxxxxxxxxxxxxxxx..."]:1: no
