local x = if true then 1 end -- error: 'else' expected near 'end'
