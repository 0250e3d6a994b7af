-- dialect: lua54
print(load("local a = 1 return a" .. (" + a"):rep(10000))()) --> 10001
print(load("local x = 0 if x == 1 then" .. (" elseif x == 2 then"):rep(10000) .. " else return 'last' end")())
--> last
print(#load("return {" .. ("1,"):rep(100000) .. "}")()) --> 100000
