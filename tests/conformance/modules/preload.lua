-- dialect: lua54
package.preload.greeting = function(name) return "from " .. name end
print(require("greeting")) --> from greeting	:preload:
