local function sign(n) return if n < 0 then "minus" elseif n == 0 then "zero" else "plus" end
print(sign(-1), sign(0), sign(1)) --> minus	zero	plus
print(if true then false else 1, if nil then 1 else nil, if 0 then "zero is true" else "")
--> false	nil	zero is true
print(if true then 1 else error("unreached"), if false then error("unreached") else 2) --> 1	2
print(1 + if false then 1 else 2 * 3, if true then 1 else 2 + 10) --> 7	1
print(if if false then true else false then "a" else if true then "b" else "c") --> b
print(select("#", if true then unpack({ 1, 2, 3 }) else 0)) --> 1
