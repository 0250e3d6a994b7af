local step = coroutine.wrap(function()
  ::outer:: for i = 1, 3 do
    local guard <close> = setmetatable({}, { __close = function() coroutine.yield("closing") end })
    while true do
      if coroutine.yield(i) then break outer end
      continue outer
    end
  end
  return "done"
end)
print(step(), step(false), step(), step(true), step()) --> 1	closing	2	closing	done
