local inspect = require("inspect")
print(inspect({ 1, nil, 3 }), inspect({ 1, nil }), inspect({ [1000] = 1 })) --> { 1, nil, 3 }	{ 1 }	{ [1000] = 1 }
print(inspect(table.pack(1, nil)), inspect(table.pack(nil, nil)), inspect(table.pack())) --> { 1, nil, n = 2 }	{ nil, nil, n = 2 }	{ n = 0 }

-- Any other `n` is a field like the rest.
print(inspect({ n = 3 }), inspect({ n = 1 }), inspect({ "a", n = 3 })) --> { n = 3 }	{ n = 1 }	{ "a", n = 3 }
print(inspect({ 1, 2, n = 1 }), inspect({ n = -1 }), inspect({ n = "x" })) --> { 1, 2, n = 1 }	{ n = -1 }	{ n = "x" }
