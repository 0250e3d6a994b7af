-- A trading game: path finding on a map, an event bus, inventories, state machines, and saves as JSON.

local SIZE = 40
local GOODS = { "grain", "wool", "iron", "salt", "timber", "glass" }

local seed = 42
local function roll(sides)
  seed = (seed * 1103 + 12345) % 1000003
  return seed % sides + 1
end

local function class(parent)
  local new = {}
  new.__index = new
  return setmetatable(new, {
    __index = parent,
    __call = function(self, ...)
      local object = setmetatable({}, self)
      object:init(...)
      return object
    end,
  })
end

-- Priority queue

local Heap = class()

function Heap:init() self.items, self.costs, self.size = {}, {}, 0 end

function Heap:swap(i, j)
  local items, costs = self.items, self.costs
  items[i], items[j], costs[i], costs[j] = items[j], items[i], costs[j], costs[i]
end

function Heap:push(item, cost)
  self.size = self.size + 1
  local i = self.size
  self.items[i], self.costs[i] = item, cost
  while i > 1 and self.costs[i // 2] > cost do
    self:swap(i, i // 2)
    i = i // 2
  end
end

function Heap:pop()
  local top, costs, i = self.items[1], self.costs, 1
  self:swap(1, self.size)
  self.items[self.size], costs[self.size] = nil, nil
  self.size = self.size - 1
  while 2 * i <= self.size do
    local child = 2 * i
    if child < self.size and costs[child + 1] < costs[child] then child = child + 1 end
    if costs[i] <= costs[child] then break end
    self:swap(i, child)
    i = child
  end
  return top
end

-- Map

local Map = class()
local DIRECTIONS = { { 1, 0 }, { 0, 1 }, { -1, 0 }, { 0, -1 } }

function Map:init()
  self.rows = {}
  for y = 1, SIZE do
    self.rows[y] = {}
    for x = 1, SIZE do self.rows[y][x] = { x = x, y = y, cost = roll(4) } end
  end
end

function Map:at(x, y) return self.rows[y] and self.rows[y][x] end

function Map:randomTile() return self:at(roll(SIZE), roll(SIZE)) end

function Map:route(from, to)
  local open, best, cameFrom = Heap(), { [from] = 0 }, {}
  open:push(from, 0)
  while open.size > 0 do
    local tile = open:pop()
    if tile == to then break end
    for _, direction in ipairs(DIRECTIONS) do
      local neighbour = self:at(tile.x + direction[1], tile.y + direction[2])
      local cost = neighbour and best[tile] + neighbour.cost
      if neighbour and cost < (best[neighbour] or math.huge) then
        best[neighbour], cameFrom[neighbour] = cost, tile
        open:push(neighbour, cost + 2 * (math.abs(to.x - neighbour.x) + math.abs(to.y - neighbour.y)))
      end
    end
  end
  local path = {}
  while to ~= from do
    table.insert(path, to)
    to = cameFrom[to]
  end
  return path
end

-- Events

local Bus = class()

function Bus:init() self.listeners = {} end

function Bus:on(event, listener)
  self.listeners[event] = self.listeners[event] or {}
  table.insert(self.listeners[event], listener)
end

function Bus:emit(event, ...)
  for _, listener in ipairs(self.listeners[event] or {}) do listener(...) end
end

-- Markets and traders

local Holder = class()

function Holder:init(name, tile, coins)
  self.name, self.tile, self.coins, self.stock = name, tile, coins, {}
end

function Holder:amountOf(good) return self.stock[good] or 0 end

function Holder:adjust(good, amount)
  local total = self:amountOf(good) + amount
  if total < 0 then error({ reason = "out of " .. good }) end
  self.stock[good] = total > 0 and total or nil
end

function Holder:describe()
  return { name = self.name, at = { self.tile.x, self.tile.y }, coins = self.coins, stock = self.stock }
end

local Market = class(Holder)

function Market:init(name, tile)
  Holder.init(self, name, tile, 5000)
  self.produces = GOODS[roll(#GOODS)]
end

function Market:priceOf(good) return math.max(2, math.floor(60 / (1 + self:amountOf(good) * 0.125))) end

function Market:update(world)
  if world.turn % 3 == 0 then self:adjust(self.produces, 2) end
  local eaten = GOODS[roll(#GOODS)]
  if self:amountOf(eaten) > 0 then self:adjust(eaten, -1) end
end

local function trade(seller, buyer, good, price)
  if buyer.coins < price then error({ reason = "out of coins" }) end
  seller:adjust(good, -1)
  buyer:adjust(good, 1)
  seller.coins, buyer.coins = seller.coins + price, buyer.coins - price
end

local Trader = class(Holder)

function Trader:init(name, tile)
  Holder.init(self, name, tile, 200)
  self.state = "planning"
end

function Trader:update(world) self.state = self[self.state](self, world) or self.state end

function Trader:planning(world)
  local offers = {}
  for index, market in ipairs(world.markets) do
    local worth = roll(40)
    for good, amount in pairs(self.stock) do worth = worth + amount * market:priceOf(good) end
    if market ~= self.market then offers[#offers + 1] = { market = market, rank = worth * 100 + index } end
  end
  table.sort(offers, function(a, b) return a.rank > b.rank end)
  self.market = offers[1].market
  self.path = world.map:route(self.tile, self.market.tile)
  return "walking"
end

function Trader:walking(world)
  if #self.path == 0 then return "trading" end
  self.tile = table.remove(self.path)
  world.bus:emit("step", self, self.tile.cost)
end

function Trader:trading(world)
  local market = self.market
  for _, good in ipairs(GOODS) do
    local buys = good == market.produces
    for _ = 1, buys and 6 or self:amountOf(good) do
      local price = market:priceOf(good)
      local ok, problem = pcall(trade, buys and market or self, buys and self or market, good, price)
      if not ok then
        world.bus:emit("refusal", self, problem.reason)
        break
      end
      world.bus:emit("trade", self, good, price)
    end
  end
  return "planning"
end

-- Saving and loading

local function encode(value, output)
  if type(value) == "string" then
    output[#output + 1] = '"' .. value:gsub('["\\]', "\\%0") .. '"'
  elseif type(value) ~= "table" then
    output[#output + 1] = tostring(value)
  elseif #value > 0 then
    for index, item in ipairs(value) do
      output[#output + 1] = index == 1 and "[" or ","
      encode(item, output)
    end
    output[#output + 1] = "]"
  else
    local keys = {}
    for key in pairs(value) do keys[#keys + 1] = key end
    table.sort(keys)
    output[#output + 1] = "{"
    for index, key in ipairs(keys) do
      output[#output + 1] = string.format('%s"%s":', index > 1 and "," or "", key)
      encode(value[key], output)
    end
    output[#output + 1] = "}"
  end
  return output
end

local function decode(text, position)
  local first = text:sub(position, position)
  if first == '"' then
    return text:match('^"([^"]*)"()', position)
  elseif first ~= "[" and first ~= "{" then
    local digits, after = text:match("^(-?%d+)()", position)
    return tonumber(digits), after
  end
  local container = {}
  if text:byte(position + 1) == 125 then return container, position + 2 end
  repeat
    local key = #container + 1
    if first == "{" then key, position = decode(text, position + 1) end
    container[key], position = decode(text, position + 1)
  until text:sub(position, position) ~= ","
  return container, position + 1
end

-- The game

local world = { map = Map(), bus = Bus(), markets = {}, entities = {}, turn = 0 }
for i = 1, 8 do
  world.markets[i] = Market("market " .. i, world.map:randomTile())
  world.entities[i] = world.markets[i]
end
for i = 1, 30 do table.insert(world.entities, Trader("trader " .. i, world.map:randomTile())) end

local totals, journal = { distance = 0, turnover = 0, refusals = 0, saved = 0 }, {}
world.bus:on("step", function(_, cost) totals.distance = totals.distance + cost end)
world.bus:on("refusal", function() totals.refusals = totals.refusals + 1 end)
world.bus:on("trade", function(_, _, price) totals.turnover = totals.turnover + price end)
world.bus:on("trade", function(trader, good, price)
  journal[#journal + 1] = ("%s: %s for %d"):format(trader.name, good, price)
  if #journal > 20 then table.remove(journal, 1) end
end)

for turn = 1, 1000 do
  world.turn = turn
  for _, entity in ipairs(world.entities) do entity:update(world) end
  if turn % 10 == 0 then
    local save = { turn = turn, journal = journal, entities = {} }
    for index, entity in ipairs(world.entities) do save.entities[index] = entity:describe() end
    local text = table.concat(encode(save, {}))
    totals.saved = totals.saved + #text + decode(text, 1).entities[20].coins
  end
end

local result = totals.distance + totals.turnover + totals.refusals + totals.saved
assert(result == 443205, result)
