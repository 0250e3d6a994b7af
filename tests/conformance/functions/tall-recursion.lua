-- Recursion from deep inside an expression must unwind before the JavaScript stack is full.
for _, brackets in { { "`{", "}`" }, { "{ k = 1, ", ", 1 }" }, { "id(1, 2, 3, 4, 5, ", ")" } } do
  local expression = `{brackets[1]:rep(60)}f(n - 1){brackets[2]:rep(60)}`
  local f = load(`local id = ... local function f(n) local _ = n > 0 and {expression} return n end return f`)(type)
  assert(f(2000) == 2000)
end
