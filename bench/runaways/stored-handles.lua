while true do store(function() end) end
