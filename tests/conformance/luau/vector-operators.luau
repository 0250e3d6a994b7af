local v = vector.create(1, 2, 4)
print(v.x, v.Y, v["z"], vector.create(1, 2), vector.create(0.1, 0, 0).x)
--> 1	2	4	1, 2, 0	0.10000000149011612
print(v + vector.one, v - v, -v, v * v) --> 2, 3, 5	0, 0, 0	-1, -2, -4	1, 4, 16
print(2 * v, v / 2, 4 / v, v // 3) --> 2, 4, 8	0.5, 1, 2	4, 2, 1	0, 0, 1
print(v == vector.create(1, 2, 4), rawequal(vector.zero, v * 0), v == vector.one) --> true	true	false
local function why(action) print((select(2, pcall(action)):gsub("^.-:%d+: ", ""))) end
why(function() return v + 1 end) --> attempt to perform arithmetic (add) on vector and number
why(function() return v < v end) --> attempt to compare vector < vector
why(function() return v.w end) --> attempt to index vector with 'w'
why(function() v.x = 1 end) --> attempt to index vector with 'x'
why(function() return { [vector.create(0 / 0, 0, 0)] = 1 } end) --> table index contains NaN
