::start:: print("never")
while true do
  break start -- error: label 'start' is not on an enclosing loop
end
