-- A job whose tasks never end.
local function again() task.defer(again) end
again()
