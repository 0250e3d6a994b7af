-- dialect: lua54
-- Each operator meets small integers first, and then numbers of every other kind.
local function each(operator, ...)
  local apply, results = load("local a, b = ... return a " .. operator .. " b"), {}
  for _ = 1, 100 do apply(7, 2) end
  for index, pair in ipairs({ ... }) do results[index] = tostring(apply(pair[1], pair[2])) end
  print(table.concat(results, " "))
end
local safe, max = (1 << 53) - 1, math.maxinteger

each("+", { 0x7fffffff, 1 }, { safe, 2 }, { max, 1 }, { 0.5, 0.5 }, { 1.0, 2 }, { 1 / 0, -1 }, { "1", 2 })
--> 2147483648 9007199254740993 -9223372036854775808 1.0 3.0 inf 3
each("-", { -safe, 2 }, { -max, 2 }, { 1.5, 1.5 }, { max, 0.5 })
--> -9007199254740993 9223372036854775807 0.0 9.2233720368548e+18
each("*", { 0, -1 }, { 0.0, -1 }, { 94906267, 94906267 }, { max, 2 }, { 1e308, 10 })
--> 0 -0.0 9007199515875289 -2 inf
each("/", { 4, 2 }, { 1, 0 }, { 0, -1 }, { max, 1 })
--> 2.0 inf -0.0 9.2233720368548e+18
each("//", { -7, 2 }, { 7, -2 }, { 0, -2 }, { 7.5, 2 }, { 1, 0.0 }, { max, 2 }, { safe, 3 })
--> -4 -4 0 3.0 inf 4611686018427387903 3002399751580330
each("%", { -7, 2 }, { 7, -2 }, { 5.5, 1 }, { 4.0, 2 }, { safe, 1000003 }, { -max, 1009 }, { 5, 1 / 0 })
--> 1 -1 0.5 0.0 224292 818 5.0
each("^", { 2, 10 }, { 2, 61 }, { 2, -1 }, { 3, 3 }, { 0, -1 }, { -2, 3 })
--> 1024.0 2.3058430092137e+18 0.5 27.0 inf -8.0
each("<", { 1.0, 2 }, { 2.0, 1.0 }, { 0 / 0, 1.0 }, { max, 2.0 ^ 63 }, { safe + 2, 2.0 ^ 53 }, { "a", "b" })
--> true false false true false true
each("..", { 0, -1 }, { -0.0, 1.0 }, { max, "" })
--> 0-1 -0.01.0 9223372036854775807

print(math.floor(-0.0), math.ceil(-0.5), math.floor(4.0), math.floor(2.0 ^ 53), math.floor(1e100))
--> 0	0	4	9007199254740992	1e+100
print(math.max(1, 1.0), math.min(1.0, 1), math.max(1 / 0, 1 / 0), math.max(max, 0.5), math.sqrt(4.0))
--> 1	1.0	inf	9223372036854775807	2.0
