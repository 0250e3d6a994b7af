-- The input has no line feed.
while true do io.read() end
