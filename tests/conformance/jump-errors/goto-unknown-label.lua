-- dialect: lua54
pcall(function() goto nowhere end) -- error: no visible label 'nowhere' for <goto> at line 2
