-- dialect: lua54
local events = {}
for name in ("add sub mul div mod pow unm idiv band bor bxor shl shr bnot concat len call index"):gmatch("%a+") do
  events["__" .. name] = function() return name end
end
local o = setmetatable({}, events)
print(o + 1, 1 - o, o * 1, o / 1, o % 1, o ^ 1, -o, o // 1, o & 1, o | 1, o ~ 1, o << 1, o >> 1, ~o, o .. "", #o, o(), o.x)
--> add	sub	mul	div	mod	pow	unm	idiv	band	bor	bxor	shl	shr	bnot	concat	len	call	index
events.__lt, events.__eq = function() return 1 end, function() return 1 end
print(o < o, o <= o, o == setmetatable({}, events)) --> true	false	true
