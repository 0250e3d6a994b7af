-- dialect: lua54
::outside::
pcall(function() goto outside end) -- error: no visible label 'outside' for <goto> at line 3
