-- dialect: lua54
while true do
  pcall(function() break end) -- error: break outside loop at line 3
end
