-- dialect: lua54
pcall(function()
  do ::inside:: end
  goto inside
end) -- error: no visible label 'inside' for <goto> at line 4
