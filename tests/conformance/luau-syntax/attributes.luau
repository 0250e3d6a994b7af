@native function global() return 1 end
@native @checked local function own() return 2 end
@[deprecated { use = "own", reason = "old" }] local function old() return 3 end
@[native, checked] local function listed() return 4 end
local anonymous = @native function() return 5 end
print(global(), own(), old(), listed(), anonymous()) --> 1	2	3	4	5
