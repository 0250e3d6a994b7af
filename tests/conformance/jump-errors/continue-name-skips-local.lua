::outer:: repeat
  for _ = 1, 2 do continue outer end -- error: skips the declaration of local 'done'
  local done = true
until (function() return done end)()
