local a, b, c = 1e308, 3e-300
while true do c = a % b c = a % b c = a % b c = a % b end
