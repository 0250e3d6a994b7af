local t = function() end
for _ = 1, 1990 do t = setmetatable({}, { __call = t }) end
while true do t() end
