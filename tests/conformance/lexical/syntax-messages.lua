-- dialect: lua54
for _, source in ipairs({ "x = }", "if x then\n\n", "x = 1..2", "goto a", "break", "local x <const> = 1; x = 2", "x = 'a" }) do
  print(select(2, load(source, "=x")))
  --> x:1: unexpected symbol near '}'
  --> x:3: 'end' expected (to close 'if' at line 1) near <eof>
  --> x:1: malformed number near '1..2'
  --> x:1: no visible label 'a' for <goto> at line 1
  --> x:1: break outside loop at line 1
  --> x:1: attempt to assign to const variable 'x'
  --> x:1: unfinished string near <eof>
end
