-- dialect: lua54
-- Calls take different paths by their counts of arguments, parameters and locals.
local function list(count, format)
  local items = {}
  for index = 1, count do items[index] = format:gsub("#", index) end
  return table.concat(items, ", ")
end

local function finish(thread)
  local results = table.pack(coroutine.resume(thread))
  while coroutine.status(thread) == "suspended" do
    results = table.pack(coroutine.resume(thread, results[2]))
  end
  return assert(table.unpack(results, 1, results.n))
end

local checked = 0
for parameters = 1, 9 do
  for _, locals in ipairs({ 1, 8, 22, 40 }) do
    local callee = load(("return function(%s) local %s assert(v%d == nil) return { %s } end"):format(
      list(parameters, "p#"), list(locals, "v#"), locals, list(parameters, "p#")))()
    for count = 0, 9 do
      for _, argument in ipairs({ "#", "coroutine.yield(#)", "(coroutine.yield(#))" }) do
        local caller = load("local callee = ... local got = callee(" .. list(count, argument) .. ") return got")
        local _, got = finish(coroutine.create(function() return caller(callee) end))
        for index = 1, parameters do assert(got[index] == (index <= count and index or nil)) end
        checked = checked + 1
      end
    end
  end
end
print(checked) --> 1080
