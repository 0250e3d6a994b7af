-- The same forms in the default dialect, with its integers, labels and attributes.
local n, f = 0b111, 1_0.0
n //= 2 f //= 4
print(n, f, `{n} {f}`, math.type(1_000)) --> 3	2.0	3 2.0	integer
local closed: List<number>= { n }
local twice: Map<string, List<number>>= closed
print(twice[1]) --> 3
local fixed <const>, typed: number = 1, 8 >> 1
for _ = 1, 2 do
  if typed == 4 then typed = fixed :: number goto done end
  typed = n ::done::
end
print(typed) --> 3
