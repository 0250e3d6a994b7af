local f: (number, string) = nil -- error: type expected, got a type pack
