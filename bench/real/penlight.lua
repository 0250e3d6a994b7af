-- Penlight prints, scans, copies, compares and sorts records, and makes and parses XML.
local lexer, List, pretty = require "pl.lexer", require "pl.List", require "pl.pretty"
local tablex, xml = require "pl.tablex", require "pl.xml"
local orders = dofile("real/data/orders.lua")(1000)

local text = pretty.write(orders)
assert(tablex.deepcompare(load("return " .. text)(), tablex.deepcopy(orders)))

local strings = 0
for kind in lexer.lua(text) do
  if kind == "string" then strings = strings + 1 end
end
assert(strings > 4 * #orders)

local paid = List(orders):filter(function(order) return order.paid end)
paid:sort(function(a, b) return a.customer.name < b.customer.name end)
local document = xml.new("orders")
for order in paid:iter() do
  document:addtag("order", { id = tostring(order.id) }):text(order.customer.name)
  for _, line in ipairs(order.lines) do document:addtag("line", { item = line.item }):up() end
  document:up()
end
assert(#xml.basic_parse(xml.tostring(document, "", "  ")):get_elements_with_name("order") == #paid)
