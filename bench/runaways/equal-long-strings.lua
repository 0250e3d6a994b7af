local a, b = ("x"):rep(8e6) .. "a", ("x"):rep(8e6) .. "b"
while a ~= b do end
