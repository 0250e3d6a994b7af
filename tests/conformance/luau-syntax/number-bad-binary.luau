print(0b102) -- error: malformed number near '0b102'
