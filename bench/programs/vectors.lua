-- Small immutable vectors with float fields, and many short methods: balls that bounce in a box.
local Vector = {}

function Vector.new(x, y, z)
  return setmetatable({ x = x, y = y, z = z }, { __index = Vector })
end

function Vector:plus(other) return Vector.new(self.x + other.x, self.y + other.y, self.z + other.z) end
function Vector:minus(other) return Vector.new(self.x - other.x, self.y - other.y, self.z - other.z) end
function Vector:times(factor) return Vector.new(self.x * factor, self.y * factor, self.z * factor) end
function Vector:dot(other) return self.x * other.x + self.y * other.y + self.z * other.z end
function Vector:length() return math.sqrt(self:dot(self)) end

local Body = {}
Body.__index = Body

function Body:position() return self.at end
function Body:move(time) self.at = self.at:plus(self.speed:times(time)) end
function Body:distanceTo(other) return self:position():minus(other:position()):length() end

local Ball = setmetatable({}, Body)
Ball.__index = Ball

function Ball.new(x, y, z, radius, speed)
  local ball = setmetatable({}, Ball)
  ball.at, ball.radius, ball.speed = Vector.new(x, y, z), radius, speed
  return ball
end

function Ball:touches(other) return self:distanceTo(other) < self.radius + other.radius end

function Ball:bounce()
  if self.at:length() > 20 and self.at:dot(self.speed) > 0 then self.speed = self.speed:times(-1) end
end

local balls, touches = {}, 0
for index = 1, 40 do
  balls[index] = Ball.new(index % 7, index % 5, index % 3, 1.5, Vector.new(index / 8, 1, -index / 16))
end
for _ = 1, 600 do
  for index, ball in ipairs(balls) do
    ball:move(0.1)
    ball:bounce()
    for other = 1, index - 1 do
      if ball:touches(balls[other]) then touches = touches + 1 end
    end
  end
end
assert(touches == 26927, touches)
