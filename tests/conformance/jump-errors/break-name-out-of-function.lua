::outer:: while true do
  pcall(function()
    while true do break outer end -- error: 'break outer' cannot jump out of a function
  end)
end
