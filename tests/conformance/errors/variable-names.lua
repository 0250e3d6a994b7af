-- dialect: lua54
for _, source in ipairs({ "x.y = 1", "local t = {} t.a.b = 1", "local a return a + 1", "('x'):nope()", "return {} < 1", "return #5", "return {} .. 'x'", "('x'):rep({})" }) do
  print(select(2, pcall(load(source, "=x"))))
  --> x:1: attempt to index a nil value (global 'x')
  --> x:1: attempt to index a nil value (field 'a')
  --> x:1: attempt to perform arithmetic on a nil value (local 'a')
  --> x:1: attempt to call a nil value (method 'nope')
  --> x:1: attempt to compare table with number
  --> x:1: attempt to get length of a number value
  --> x:1: attempt to concatenate a table value
  --> x:1: bad argument #1 to 'rep' (number expected, got table)
end
