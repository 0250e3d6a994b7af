::first:: for _ = 1, 2 do end
for _ = 1, 2 do
  continue first -- error: label 'first' is not on an enclosing loop
end
