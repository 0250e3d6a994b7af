-- This script has two slips. Point at what is underlined.
local order = { price = 12, quantity = 3 }

local function receipt(total)
  return string.fromat("%.2f", total)
end

print("Adding up...")
print(receipt(order.price * order.quantitiy)) -- error: attempt to perform arithmetic
