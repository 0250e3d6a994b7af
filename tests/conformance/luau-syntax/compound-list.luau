local a, b = 1, 2
a, b += 1, 2 -- error: '=' expected near '+='
