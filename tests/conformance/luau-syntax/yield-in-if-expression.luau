local choose = coroutine.wrap(function()
  return if coroutine.yield() then "first" elseif coroutine.yield() then "second" else "third"
end)
choose()
choose(false)
print(choose(true)) --> second
