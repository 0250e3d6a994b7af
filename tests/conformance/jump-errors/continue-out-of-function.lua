while true do
  pcall(function() continue end) -- error: continue outside a loop (it cannot jump out of a function)
end
