local done = false
local function again() if not done then task.defer(again) end end
again()
task.wait()
done = true
print("the timer fired") --> the timer fired
