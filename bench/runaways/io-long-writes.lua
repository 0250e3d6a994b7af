-- One long string, written again and again.
local text = ('é'):rep(1e5)
while true do io.write(text, text) end
