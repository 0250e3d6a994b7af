local name, list = "Ann", { 1, 2 }
print(`{name} has {#list} of {list[1] + 0.5}`, `plain`, #``) --> Ann has 2 of 1.5	plain	0
print(`{nil} {true} {setmetatable({}, { __tostring = function() return "own" end })}`) --> nil true own
print(`a{`b{`c{1}`}`}`, `{ #{ 1, 2, 3 } }`, `{"}"}{'`'}`) --> abc1	3	}`
print(`\{x} \` 100% %s \u{41}\x42\67`, `{unpack(list)}`) --> {x} ` 100% %s ABC	1
print(`one \z
  line`, (`{name}`):upper()) --> one line	ANN
local tostring = error
print(`{1}`) --> 1
