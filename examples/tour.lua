-- A tour of Moonwalk. Each arrow is a line that it prints.

-- Lua 5.4: exact 64-bit integers, floats, patterns, goto and coroutines.
print(math.maxinteger + 1 == math.mininteger, 7 // 2, 7 / 2, ("moon walk"):gsub("%f[%a]%l", string.upper))
--> true	3	3.5	Moon Walk	2
local tries = 0
::again:: tries = tries + 1
if tries < 3 then goto again end
local squares = coroutine.wrap(function()
  for n = 1, math.huge do coroutine.yield(n * n) end
end)
print(tries, squares(), squares(), squares()) --> 3	1	4	9

-- Labeled loops, and Luau's syntax.
local primes: { number } = {}
::candidates:: for n = 2, 100 do
  for _, prime in primes do
    if n % prime == 0 then continue candidates end
    if #primes == 6 then break candidates end
  end
  table.insert(primes, n)
end
print(`{#primes} primes: {table.concat(primes, " ")}`) --> 6 primes: 2 3 5 7 11 13

-- Predicates take extra arguments, so most need no closure.
local function isA(part, kind) return part.kind == kind end
local parts = { { kind = "Wall" }, { kind = "Door" }, { kind = "Wall" } }
print(table.count(parts, isA, "Wall"), table.removeWhere(parts, isA, "Door")) --> 2	1

-- Tasks share the event loop.
task.delay(0.01, function() print("goodbye") end) --> goodbye
