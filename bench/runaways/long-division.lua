local a, b, c = math.maxinteger, 1 << 55 | 1
while true do c = a // b c = a // b c = a // b c = a // b end
