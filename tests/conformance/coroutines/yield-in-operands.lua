-- dialect: lua54
local yield = coroutine.yield
-- Each yield is answered with its own argument.
local function finish(body)
  local thread = coroutine.create(body)
  local results = { coroutine.resume(thread) }
  while coroutine.status(thread) ~= "dead" do results = table.pack(coroutine.resume(thread, results[2])) end
  return table.unpack(results, 1, results.n)
end
print(finish(function() return not yield(1), yield(nil) == nil, yield(1) ~= nil end)) --> true	false	true	true
print(finish(function() return yield(1) and 2, yield(false) and 2, yield(3) or 4, yield(nil) or 4 end)) --> true	2	false	3	4
print(finish(function()
  local t = { n = 1 }
  yield(t).n = yield(t).n + 1
  t.fresh = yield(5)
  return t.n, t.fresh
end)) --> true	2	5
print(finish(function() return load("return yield(1)" .. (" + yield(1)"):rep(150), "", "t", { yield = yield })() end)) --> true	151
