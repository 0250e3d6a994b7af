-- dialect: lua54
for _, value in ipairs({ 0, "", 0 / 0, {} }) do assert(value) end
print(not nil, not false, not 0) --> true	true	false
print(nil and 1, false or nil, 1 and 2, nil or "default", false and error("skipped"))
--> nil	nil	2	default	false
