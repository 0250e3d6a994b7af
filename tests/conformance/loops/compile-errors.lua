for _, source in ipairs({
  "::a:: while true do break b end", "::a:: do end while true do break a end", "continue",
  "::a:: while true do f(function() break a end) end", "repeat continue local x until x", "local l = while true do print(l) end",
}) do
  print(select(2, load(source, "=x")))
  --> x:1: no enclosing loop named 'b' for 'break' (loops in reach: 'a')
  --> x:1: label 'a' is not on an enclosing loop
  --> x:1: continue outside a loop
  --> x:1: 'break a' cannot jump out of a function
  --> x:1: continue at line 1 skips the declaration of local 'x', which 'until' reads
  --> x:1: 'l' names a loop, and is not a value
end
