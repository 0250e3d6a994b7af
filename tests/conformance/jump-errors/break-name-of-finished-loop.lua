local first = for _ = 1, 2 do end
for _ = 1, 2 do
  break first -- error: no enclosing loop named 'first' for 'break'
end
