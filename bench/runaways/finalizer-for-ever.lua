local mt = {}
function mt.__gc(self) setmetatable(self, mt) while true do end end
setmetatable({}, mt)
collectgarbage()
