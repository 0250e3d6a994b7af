local reads = load("return {" .. ("function(t) return t.x end,"):rep(500) .. "}")()
for _, read in reads do
  local t = { x = 1 }
  for i = 1, 4 do t[("k"):rep(4e6 + i)] = 1 end
  read(t)
end
