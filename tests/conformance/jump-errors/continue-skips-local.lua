repeat
  if arg then continue end -- error: continue at line 2 skips the declaration of local 'done', which 'until' reads
  local done = true
until done
