local inspect = require("inspect")
print(inspect({ b = 1, [true] = 2, a = 3, [10] = 4, [-1.5] = 5, "first" })) --> { "first", [-1.5] = 5, [10] = 4, a = 3, b = 1, [true] = 2 }
print(inspect({ ["end"] = 1, ["a b"] = 2, ["1"] = 3, _x = 4, [{}] = 5 })) --> { ["1"] = 3, _x = 4, ["a b"] = 2, ["end"] = 1, [{}] = 5 }
