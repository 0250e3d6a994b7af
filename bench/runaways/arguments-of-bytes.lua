local t = table.create(2e6, "\255")
while true do host(t) end
