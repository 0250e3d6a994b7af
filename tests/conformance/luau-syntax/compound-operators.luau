local n = 7
n += 3 print(n) --> 10
n -= 1 print(n) --> 9
n *= 2 + 1 print(n) --> 27
n /= 2 print(n) --> 13.5
n //= 2 print(n) --> 6
n %= 4 print(n) --> 2
n ^= 3 print(n) --> 8
n ..= "a" .. 1 print(n) --> 8a1
local function two() return 1, 2 end
total = 10
total -= two()
local function bump() total += 1 n ..= "!" end
bump()
print(total, n) --> 10	8a1!
