-- LDoc writes the manual of Penlight. It needs `lfs`.
-- Its modules keep what they have read, so each run needs fresh ones.
for name in pairs(package.loaded) do
  if name:find("^ldoc") then package.loaded[name] = nil end
end
local folder = os.tmpname()
os.remove(folder)
local sources = package.searchpath("pl.List", package.path):match("(.*)/")
arg = { [0] = "/usr/bin/ldoc", "--quiet", "--ignore", "--dir", folder, sources }
dofile(arg[0])

assert(io.open(folder .. "/index.html")):close()
require("pl.dir").rmtree(folder)
