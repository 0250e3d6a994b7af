-- Each function is one statement, so it is soon hot, and each takes the most effort that is allowed.
local e = "f(" .. ("t.x,"):rep(60) .. "0)"
for _ = 1, 4 do e = "f(" .. ("u,"):rep(60) .. e .. ")" end
local source = "local u, t = 1, { x = 1 } local function f() u = 1 end return function(z) return z and " .. e .. " end"
while true do
  local g = load(source)()
  for _ = 1, 20000 do g() end
end
