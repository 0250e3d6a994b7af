local proxies = {}
while true do proxies[#proxies + 1] = newproxy(true) end
