while true do host(function() end) end
