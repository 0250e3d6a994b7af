local outer = while true do
  pcall(function() continue outer end) -- error: 'continue outer' cannot jump out of a function
end
