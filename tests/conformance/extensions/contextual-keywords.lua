local continue, type, const, export = 1, 2, 3, 4
continue = continue + type + const + export
x = continue ::done::
for _ = 1, 2 do break print("unreached") end
print(x) --> 10
