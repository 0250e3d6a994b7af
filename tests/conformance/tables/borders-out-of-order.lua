-- dialect: lua54
local function filled(t, ...)
  for _, key in ipairs({ ... }) do t[key] = true end
  return #t
end
print(filled({}, 1, 2, 4), filled({}, 2, 1, 4), filled({}, 4, 2, 1), filled({}, 1, 3)) --> 4	4	4	1
print(filled({}, 1, 2, 3, 5), filled({}, 1, 2, 3, 4, 6, 8), filled({}, 2, 3, 4)) --> 3	8	4
print(filled({ 1, 2, 3, 4, 5 }, 8), filled({ x = 1 }, 1, 2, 4)) --> 8	4
print(#{ [1] = 1, [2] = 2, [4] = 4 }, #{ 1, 2, [4] = 4 }) --> 4	2
print(filled({ nil }, 2), filled({ 1, nil }, 3), filled({ 1, 2, nil }, 4)) --> 0	1	4

-- Whatever the order, the result is a border, also after removals.
local t = {}
for turn = 1, 2000 do
  t[turn * 7919 % 40 + 1] = turn % 3 ~= 0 or nil
  local border = #t
  assert((border == 0 or t[border]) and not t[border + 1])
end
