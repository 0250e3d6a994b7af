while true do
  table.insert({ 1 }, -2 ^ 31, 1)
  tonumber(("1"):rep(70), 2)
  os.date(("%c"):rep(100))
end
