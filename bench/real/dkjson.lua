-- dkjson writes and reads 1.5 MB of JSON.
local json = require "dkjson"
local orders = dofile("real/data/orders.lua")(4000)

local copy = json.decode(json.encode(orders, { indent = true }))
assert(#copy == #orders and copy[77].customer.name == orders[77].customer.name)
