-- dialect: lua55
local function refusal(source) return (select(2, load(source, "=s"))) end

do
  global print, total
  total = 1
  print(total, _ENV.total) --> 1	1
end
free = 2
print(free) --> 2

local shadow = "local"
do
  global shadow
  shadow = "global"
  local shadow = "inner"
  shadow = shadow .. "!"
end
print(shadow, _ENV.shadow) --> local	global

print(refusal("global a\nlocal function f() return b end")) --> s:2: variable 'b' not declared
print(refusal("global *; do global a; b = 1 end")) --> nil
print(refusal("global <const> *; global a; a = 1; b = a")) --> s:1: attempt to assign to const variable 'b'
print(refusal("global a <const>; global *; function a() end")) --> s:1: attempt to assign to const variable 'a'
print(refusal("global <const> a, b; b = 1")) --> s:1: attempt to assign to const variable 'b'
print(refusal("global a <close>")) --> s:1: global variables cannot be to-be-closed
print(refusal("global _ENV, a; return a")) --> s:1: _ENV is global when accessing variable 'a'
print(refusal("goto on; global *; ::on:: a = 1")) --> s:1: <goto on> at line 1 jumps into the scope of '*'

global = "still a name"
print(global) --> still a name
