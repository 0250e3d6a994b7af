local search = while true do
  pcall(function() search = nil end) -- error: 'search' names a loop
end
