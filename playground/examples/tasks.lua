-- Tasks take turns, and output appears as it comes.
local function countDown()
  for n = 3, 1, -1 do
    print(n)
    task.wait(0.4)
  end
  print("Lift-off!")
end

task.spawn(countDown)
task.delay(0.2, print, "(the engines start)")
