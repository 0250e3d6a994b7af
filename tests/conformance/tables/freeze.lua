local t = { 1, key = 2, inner = {} }
print(table.isfrozen(t), table.freeze(t) == t, table.isfrozen(t), table.isfrozen(t.inner)) --> false	true	true	false
for _, write in {
  function() t[1] = 0 end, function() t[2] = 0 end, function() t.key += 1 end,
  function() t.key = nil end, function() t.new = 0 end, function() function t.method() end end,
  function() setmetatable({}, { __newindex = t }).key = 0 end,
  function() table.move({ 0 }, 1, 1, 1, t) end, function() table.transform(t, tostring) end,
} do
  assert(select(2, pcall(write)):find("attempt to modify a readonly table$"))
end
print(#t, t[1], t.key, t.new) --> 1	1	2	nil
print(pcall(table.freeze, t)) --> false	bad argument #1 to 'table.freeze' (table is already frozen)
print(pcall(table.freeze, setmetatable({}, { __metatable = 1 }))) --> false	bad argument #1 to 'table.freeze' (table has a protected metatable)
print(pcall(table.isfrozen, "x")) --> false	bad argument #1 to 'table.isfrozen' (table expected, got string)
t.key = 3 -- error: attempt to modify a readonly table
