-- dialect: lua51
package.preload["shop.bag"] = function(...)
  module(..., package.seeall)
  function size() return type(print) end
end
print(require("shop.bag") == shop.bag, shop.bag.size(), size) --> true	function	nil
print(shop.bag._NAME, shop.bag._PACKAGE, shop.bag._M == shop.bag) --> shop.bag	shop.	true
taken = 1
print(pcall(module, "taken.inner")) --> false	name conflict for module 'taken.inner'
package.preload.loop = function() require("loop") end
print((select(2, pcall(require, "loop")):match("loop or.*")))
--> loop or previous error loading module 'loop'
print(package.searchers, #package.loaders, (package.loaders[1]("none"):gsub("\n\t", "|")))
--> nil	4	|no field package.preload['none']
package.loaders = {
  function(name) return "\n\tnot on the shelf" end,
  function(name) if name == "made" then return function(...) return select("#", ...) end end end,
}
print(require("made")) --> 1
print((select(2, pcall(require, "none")):gsub("\n\t", "|"))) --> module 'none' not found:|not on the shelf
print(package.path:match("[^;]*;[^;]*")) --> ./?.lua;/usr/local/share/lua/5.1/?.lua
