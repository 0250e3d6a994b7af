-- dialect: lua54
local function refusal(source) return (select(2, load(source, "=s"))) end
print(refusal("function f() return ... end")) --> s:1: cannot use '...' outside a vararg function near '...'
print(refusal("local a <close>, b <close>"):match("^s:1: multiple .* list")) --> s:1: multiple to-be-closed variables in local list
print(refusal(("local a "):rep(201)):match("too many .* function")) --> too many local variables (limit is 200) in main function
print(load(("local a "):rep(200)) ~= nil) --> true
print(load(("a, "):rep(300) .. "a = 1") == nil, load(("do "):rep(300) .. ("end "):rep(300)) == nil) --> true	true
