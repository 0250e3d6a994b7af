-- luacheck lints the largest modules of Penlight.
local luacheck = require "luacheck"

local sources = {}
for name in ("xml stringx tablex Date List path dir lexer utils seq data pretty"):gmatch("%S+") do
  local file <close> = assert(io.open(package.searchpath("pl." .. name, package.path)))
  sources[#sources + 1] = file:read("a")
end
local report = luacheck.check_strings(sources, { std = "lua51", max_line_length = 80 })
assert(#report == #sources and report.fatals == 0 and report.warnings > 0)
