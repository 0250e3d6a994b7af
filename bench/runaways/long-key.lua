local t, key = {}, ("x"):rep(16000)
while true do local _ = t[key .. "y"] end
