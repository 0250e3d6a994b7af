local Array = require("Array")
local a = Array({ 1, 3, 3, 7, 9, key = 5 })
print(a:find(3), a:find(5), a:contains(9), a:contains("9")) --> 2	nil	true	false
print(a:binarySearch(1), a:binarySearch(7), a:binarySearch(9)) --> 1	4	5
print(a:binarySearch(0), a:binarySearch(5), a:binarySearch(10)) --> nil	nil	nil
print(a:last(), a:isEmpty(), a:isArray(), Array.isArray({ 1, 2 }), Array.isArray({ [2] = 1 })) --> 9	false	false	true	false
print(a:compare({ 1, 3, 3, 7, 9.0 }), a:compare({ 1, 3, 3, 7 }), a:compare({ 1, 3, 3, 7, 8 })) --> true	false	false
