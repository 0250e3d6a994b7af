-- dialect: lua54
for _, source in ipairs({ "x += 1", "x = 0b1", "x = `a`", "x = if a then b else c", "local x: number", "while true do continue end" }) do
  print(select(2, load(source, "=x")))
  --> x:1: syntax error near '+'
  --> x:1: malformed number near '0b1'
  --> x:1: unexpected symbol near '`'
  --> x:1: unexpected symbol near 'if'
  --> x:1: unexpected symbol near ':'
  --> x:1: syntax error near 'end'
end
print(table.find, task, bit32, string.split) --> nil	nil	nil	nil
