local record, list = { x = 1 }, { 1 }
local function write()
  record.x += 1
  list[1] += 1
  table.insert(list, 0)
  table.remove(list)
end
for _ = 1, 100 do write() end
table.freeze(list)
print(pcall(write), record.x, list[1], #list) --> false	102	101	1
table.freeze(record)
print(pcall(write), record.x) --> false	102
