-- dialect: lua54
-- A label at the end of a block is outside the scope of the block's variables.
do goto finish local skipped ::finish:: ; ::also:: end
do ::same:: end
do ::same:: end

local getters = {}
::again:: do
  local own = #getters
  local guard <close> = setmetatable({}, { __close = function() io.write("closed ", own, " ") end })
  getters[own + 1] = function() return own end
  if own == 0 then goto again end
  goto out
end
::out:: print(getters[1](), getters[2]()) --> closed 0 closed 1 0	1
