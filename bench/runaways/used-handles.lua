while true do apply(function() end) end
