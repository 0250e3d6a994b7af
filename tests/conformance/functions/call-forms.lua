-- dialect: lua54
local function count(...) return select("#", ...) end
print(count "s", count [[s]], count { 1, 2 }, count(), count(nil, nil)) --> 1	1	1	0	2
local object = { inner = { name = "inner" } }
function object.inner:describe(suffix) return self.name .. suffix end
print(object.inner:describe "!", object.inner.describe({ name = "other" }, "?")) --> inner!	other?
local evaluations = 0
local function get() evaluations = evaluations + 1 return object.inner end
print(get():describe("."), evaluations) --> inner.	1
