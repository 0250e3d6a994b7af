-- dialect: lua54
-- short
print(1) --> 1
--[[ long
print(2)
]] print(3) --> 3
--[==[ ]] ]=] ]==] print(4) --> 4
---[[ this one is short
print(5) --> 5
--]]
