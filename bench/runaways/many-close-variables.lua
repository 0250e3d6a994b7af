local closer = setmetatable({}, { __close = error })
local function f()
  local _ <close> = closer
  f()
end
while true do xpcall(f, f) end
