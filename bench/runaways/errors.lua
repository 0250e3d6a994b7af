while true do pcall(function() return nil + {} end) end
