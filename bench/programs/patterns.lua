-- Patterns: find, match, gmatch and gsub over a log.
local lines = {}
for i = 1, 1000 do
  lines[i] = ("2024-%02d-%02d 10.0.%d.%d GET /shop/item_%d?colour=red&size=%d (took %dms)")
    :format(i % 12 + 1, i % 28 + 1, i % 7, i % 250, i, i % 5, i * 37 % 900)
end
local log = table.concat(lines, "\n")

local result = 0
for _ = 1, 40 do
  for line in log:gmatch("[^\n]+") do
    local month, day = line:match("^%d+%-(%d+)%-(%d+)")
    result = result + tonumber(month) + tonumber(day) + line:find("GET", 1, true)
    for key, value in line:gmatch("(%a+)=(%w+)") do result = result + #key + #value end
    result = result + #line:match("%b()") + #line:match("^%s*(.-)%s*$")
  end
  result = result + #log:gsub("%d+%.%d+%.%d+%.%d+", "<address>")
  result = result + #log:gsub("item_(%d+)", function(id) return "#" .. id end)
end
assert(result == 11111560, result)
