local function show(pieces) print(#pieces, `[{table.concat(pieces, "|")}]`) end
show(("a,b,,c,"):split()) --> 5	[a|b||c|]
show(("a.b"):split(".")) --> 2	[a|b]
show(("a:::b"):split("::")) --> 2	[a|:b]
show(("abc"):split("")) --> 3	[a|b|c]
show((""):split(",")) --> 1	[]
show((""):split("")) --> 0	[]
show(string.split(1213, 1)) --> 3	[|2|3]
