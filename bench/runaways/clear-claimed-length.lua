require("Array").clear(setmetatable({}, { __len = function() return 2 ^ 60 end }))
