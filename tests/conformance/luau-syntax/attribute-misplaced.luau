@native local x = 1 -- error: 'function' expected near 'x'
