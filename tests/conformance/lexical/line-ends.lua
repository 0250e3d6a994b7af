-- dialect: lua54
for _, ending in ipairs({ "\n", "\r", "\r\n", "\n\r" }) do
  local source = ("return 'a\\$b', [[$c$d]],$debug.getinfo(1, 'l').currentline"):gsub("%$", ending)
  local escaped, long, line = load(source)()
  assert(escaped == "a\nb" and long == "c\nd" and line == 5)
end
