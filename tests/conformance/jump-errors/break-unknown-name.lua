::rows:: for _ = 1, 2 do
  local columns = for _ = 1, 2 do
    break cells -- error: no enclosing loop named 'cells' for 'break' (loops in reach: 'rows', 'columns')
  end
end
