local t, prefix = {}, ("x"):rep(17000)
for i = 1e6, 1e9 do t[prefix .. i % 1500 + 1000] = i end
