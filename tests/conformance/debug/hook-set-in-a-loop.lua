-- dialect: lua54
-- The loop is long enough to be compiled before the hook is set.
local lines = {}
local function hook(_, line) lines[#lines + 1] = line end
local function maybe(turn)
  if turn == 300000 then debug.sethook(hook, "l") end
end
for turn = 1, 300001 do
  local _ = turn
  maybe(turn)
end
debug.sethook()
print(table.concat(lines, " ")) --> 7 8 9 10 6 7 8 12

-- A hook that is set and removed while a `break` is closing a variable does not lose the `break`.
for _, set in ipairs { hook, false } do
  debug.sethook(not set and hook or nil, "l")
  while true do
    local _ <close> = setmetatable({}, { __close = function() debug.sethook(set or nil, "l") end })
    break
  end
  debug.sethook()
  print("left") --> left
end --> left
