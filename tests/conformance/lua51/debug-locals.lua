-- dialect: lua51
local function peek(index) return select(2, debug.getlocal(2, index)) end

local function counter(start)
  local count = start + 1
  print(debug.getlocal(1, 2)) --> count	2
  print(debug.setlocal(1, 2, 40)) --> count
  count = count + 2
  print(count, (peek(2))) --> 42	42
end
counter(1)

local function spreading(first, ...)
  print(debug.getlocal(1, 2)) --> arg	nil
  return ...
end
spreading(1, 2, 3)
