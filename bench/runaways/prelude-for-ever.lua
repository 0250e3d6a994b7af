-- The helper of a prelude runs under the call's limits.
local kept = {}
function helper() while true do kept[#kept + 1] = ('x'):rep(100) .. #kept end end
