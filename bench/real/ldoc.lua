-- LDoc writes the manual of Penlight. It needs `lfs`.
local folder = os.tmpname()
os.remove(folder)
local sources = package.searchpath("pl.List", package.path):match("(.*)/")
arg = { [0] = "/usr/bin/ldoc", "--quiet", "--ignore", "--dir", folder, sources }
dofile(arg[0])

assert(io.open(folder .. "/index.html")):close()
require("pl.dir").rmtree(folder)
