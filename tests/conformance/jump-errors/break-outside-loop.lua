-- dialect: lua54
pcall(function()
  if true then break end
end) -- error: break outside loop at line 3
