-- dialect: lua54
repeat
  goto test
  local done
::test:: until done -- error: <goto test> at line 3 jumps into the scope of local 'done'
