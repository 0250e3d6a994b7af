-- Float maths: an escape-time fractal, and bodies under gravity.
local function escapes(size)
  local count = 0
  for row = 0, size - 1 do
    for column = 0, size - 1 do
      local cx, cy = 2.5 * column / size - 2.0, 2.0 * row / size - 1.0
      local x, y, turns = 0.0, 0.0, 0
      while turns < 60 and x * x + y * y <= 4.0 do
        x, y = x * x - y * y + cx, 2.0 * x * y + cy
        turns = turns + 1
      end
      count = count + turns
    end
  end
  return count
end

local function orbit(steps)
  local bodies = {}
  for i = 1, 6 do
    bodies[i] = { x = i * 1.5, y = i % 3 - 0.7, vx = 0.0, vy = 0.9 / i, mass = 1 / (i * i + 0.5) }
  end
  for _ = 1, steps do
    for i = 1, #bodies do
      local a = bodies[i]
      for j = i + 1, #bodies do
        local b = bodies[j]
        local dx, dy = b.x - a.x, b.y - a.y
        local distance = math.sqrt(dx * dx + dy * dy + 0.01)
        local pull = 0.001 / (distance * distance * distance)
        a.vx, a.vy = a.vx + dx * pull * b.mass, a.vy + dy * pull * b.mass
        b.vx, b.vy = b.vx - dx * pull * a.mass, b.vy - dy * pull * a.mass
      end
      a.x, a.y = a.x + a.vx * 0.001, a.y + a.vy * 0.001
    end
  end
  return math.floor(bodies[1].x * 1000)
end

local result = escapes(450) + orbit(60000)
assert(result == 4732305, result)
