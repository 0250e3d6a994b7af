-- Objects: inheritance, polymorphic calls and operator metamethods.
local function class(parent)
  local new = setmetatable({}, parent)
  new.__index = new
  return new
end

local Point = class()
function Point.new(x, y) return setmetatable({ x = x, y = y }, Point) end
function Point.__add(a, b) return Point.new(a.x + b.x, a.y + b.y) end

local Shape = class()
function Shape:init(size)
  self.size = size
  self.origin = Point.new(0, 0)
  return self
end
function Shape:weight() return self:area() * self:density() end
function Shape:density() return 1 end
function Shape:move(offset) self.origin = self.origin + offset end

local Square = class(Shape)
function Square:area() return self.size * self.size end

local Triangle = class(Shape)
function Triangle:area() return self.size * self.size // 2 end

local Tile = class(Square)
function Tile:density() return 3 end

local Frame = class(Tile)
function Frame:area() return Square.area(self) - self.border end

local shapes = {}
for i = 1, 100 do
  local kind = ({ Square, Triangle, Tile, Frame })[i % 4 + 1]
  shapes[i] = setmetatable(kind == Frame and { border = 2 } or {}, kind):init(i % 10 + 2)
end

local result, step = 0, Point.new(1, 2)
for round = 1, 16000 do
  for i = 1, #shapes do
    local shape = shapes[i]
    result = (result + shape:weight()) % 1000003
    if round % 4 == 0 then shape:move(step) end
  end
end
result = result + shapes[1].origin.y
assert(result == 607559, result)
