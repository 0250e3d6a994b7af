-- lua-messagepack writes and reads 3 MB.
local messagepack = require "MessagePack"
local orders = dofile("real/data/orders.lua")(15000)

local copy = messagepack.unpack(messagepack.pack(orders))
assert(#copy == #orders and copy[77].lines[2].price == orders[77].lines[2].price)
