-- dialect: lua54
local function trace(source)
  local chunk, lines = assert(load(source, "=traced")), {}
  debug.sethook(function(_, line)
    if debug.getinfo(2, "S").source == "=traced" then lines[#lines + 1] = line end
  end, "l")
  chunk()
  debug.sethook()
  print(table.concat(lines, " "))
  return chunk
end

local chunk = trace [[
local M = {}
function M.area(w, h)
  return w > 0
    and h > 0
    and w * h
end
local t = {
  a = M.area(1, 2),
  b = 3,
}]] --> 1 6 2 7 8 3 4 5 9 10

local active = {}
for line in pairs(debug.getinfo(chunk, "L").activelines) do active[#active + 1] = line end
table.sort(active)
print(table.concat(active, " ")) --> 1 2 6 7 8 9 10

-- A call is on the line of its opening parenthesis, after its arguments.
trace "print(\n  'a',\n  1\n)" --> a	1
--> 1 2 4 1 4

-- An operand that is skipped is not reported.
trace "local no = false\nlocal x = no\n  and print()\nreturn" --> 1 3 4

-- Two declarations of nil are one instruction, and a constant is none.
trace "local a\nlocal b\nlocal c <const> = 1\nreturn" --> 1 4

-- A jump to a jump goes straight on.
trace "local n = 0\nwhile n < 2 do\n  n = n + 1\n  if n == 1 then\n    n = n + 0\n  end\nend"
--> 1 2 3 4 5 6 2 3 4 2 7
