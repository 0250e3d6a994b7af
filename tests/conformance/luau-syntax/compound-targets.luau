local log = {}
local function note(name, value) table.insert(log, name) return value end
local proxy = setmetatable({}, {
  __index = function(_, key) return note("get " .. key, 1) end,
  __newindex = function(_, key, value) note(`set {key} {value}`) end,
})
note("table", proxy)[note("key", "k")] += note("value", 2)
print(table.concat(log, ", ")) --> table, key, get k, value, set k 3
local object = setmetatable({}, { __add = function(_, n) return n * 2 end })
object += 4
print(object) --> 8
local t = {}
t.missing += 1 -- error: attempt to perform arithmetic (add) on nil and number
