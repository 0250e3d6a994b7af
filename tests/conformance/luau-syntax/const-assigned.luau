const limit = 1
local function raise()
  limit += 1 -- error: attempt to assign to const variable 'limit'
end
