local text, escapes = "g", ("%g"):rep(1e6)
while true do text:gsub(escapes, escapes) end
