-- Click the number of line 6 for a breakpoint, and run.
-- Or press Debug, to pause at the first line.
local function gcd(a, b)
  if b == 0 then return a end
  local remainder = a % b
  return (gcd(b, remainder))
end

local screen = { width = 1920, height = 1080 }
local unit = gcd(screen.width, screen.height)
print(`{screen.width // unit}:{screen.height // unit}`)
