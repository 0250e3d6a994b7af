/** Functions that yield in each form of syntax. `Y(x)` yields and gives `x`, and each metamethod of `M` and `N` yields. */
const EVERYWHERE = [
  "return 1 + Y(2), Y(3) * Y(4), -Y(5), not Y(nil), #Y('abc'), Y('a') .. 'b' .. Y('c') .. Y(1)",
  `return Y(1)${" - 1".repeat(40)} - Y(2)${" - 1".repeat(40)} - Y(3)`,
  "return Y(1) < Y(2), Y(1) > Y(2), Y(2) <= Y(2), Y(1) >= Y(2), Y(1) == Y(1), Y(1) ~= nil",
  "return Y(1) and Y(2), Y(false) and Y(3), Y(nil) or Y(4), Y(1) and Y(nil) or Y(5)",
  "local a = 1 local function bump() a = a + 1 return Y(a) end return { a, bump(), a, bump() }",
  "return { Y(1), x = Y(2), [Y('k')] = Y(3), Y(4), Y(5, 6) }, { Y(1), Y(2) }, { x = Y(1), y = Y(2) }",
  "local a, b, c = Y(1), Y(2, 3) local d, e = Y(4, 5) local f = Y(6), Y(7) return a, b, c, d, e, f",
  "local t, u = {}, {} t.x, Y(u).y, t[Y(1)], G = Y(2), Y(3), Y(4, 5) return t, u, G",
  "local t = {} Y(t)[Y('k')] = Y(1) Y(t).x = Y(2) return Y(t)[Y('k')], Y(t).x",
  "local a, b = 1, 2 a, b = Y(b), Y(a) a = Y(a) + a return a, b",
  "local a local function set() a = Y(1) a = a + Y(1) end set() a = Y(a * 2) return a",
  "return Y(select)(Y(2), Y('a'), Y('b', 'c')), Y(list)(1, 2, 3, 4, 5, Y(6), 7)",
  "local o = { n = 1 } function o:add(x) return self.n + Y(x) end return o:add(Y(2)), Y(o):add(Y(3)), Y('ab'):rep(Y(2))",
  "return (function(...) local a = Y(...) return a, Y(select('#', ...)), ... end)(1, nil, 3, nil)",
  "if Y(false) then return 1 elseif Y(1) == Y(2) or not Y(1) then return 2 else return Y(3) end",
  "local n = 0 while Y(n) < 2 do n = n + Y(1) if Y(n) == 5 then break end end return n",
  "local n = 0 repeat local m = Y(n) n = n + 1 until Y(m) == 1 return n",
  "local s = {} for i = Y(1), Y(5), Y(2) do for j = 2, 1, -1 do s[#s + 1] = Y(i) * j end end return s",
  "local s = {} for x = 0.5, 1.5, 0.5 do s[#s + 1] = function() return x end Y() end return s[1](), s[3]()",
  "local s = {} for i, v in ipairs(Y({ 5, 6 })) do s[v] = Y(i) end return s",
  "local t, s = { 1, 2, a = 3, b = 4, [0.5] = 5 }, {} for k, v in pairs(t) do t[k] = nil s[#s + 1] = Y(v) end return s",
  "local s = '' for k, v in Y(next), Y({ a = 1, b = 2 }) do s = s .. Y(k) .. v end return s",
  "local s = '' for word in ('one two'):gmatch('%a+') do s = Y(word) .. s end return s",
  "local s = 0 for n in coroutine.wrap(function() for i = 1, 2 do coroutine.yield(i) end end) do s = s + Y(n) end return s",
  "local function deep(n) if n == 0 then return Y(0) end return 1 + deep(n - 1) end return deep(300)",
  "local function tail(n) if n == 0 then Y() return (debug.traceback():gsub('0x%x+', '')) end return tail(n - 1) end return tail(3)",
  "return setmetatable({}, { __call = function(_, a) return Y(a) + 1 end })(Y(1))",
];

const BEYOND_51 = [
  "return M + 1, 1 - M, M * M, M / 1, M % 1, M ^ 1, -M, M // 1, #M, M .. 'a' .. M, 'a' .. 'b' .. M",
  "return M < N, M <= N, M > N, M >= N, M == N, M ~= N",
  "if M < N and not (M ~= N) then return 1 end while M <= N do return 2 end",
  "M.x = Y(1) M[Y(2)] = 3 M.a, M.b = 4, 5 return M.x, M[Y(1)], M:method(Y(2))",
  "local s = 0 for i, v in function(_, i) if i < 2 then return Y(i + 1, 'v') end end, nil, 0 do s = s + Y(i) end return s",
  "return pcall(Y, 1), pcall(function() return pcall(function() Y() error({ 1 }) end) end)",
  "return xpcall(function(a) Y(a) error('bad', 0) end, function(e) return e .. '!' end, 1)",
  "return pcall(function() local x = Y(nil) return x.field end)",
];

const WITH_INTEGERS = [
  "return M & 1, M | 1, M ~ 1, M << 1, M >> 1, ~M",
  "local a = 5 return (a * 0x9E3779B97F4A7C15 >> 7 ~ Y(a) << 40) & 0xffff, (a << 3 | a) ~ M",
  "local s = {} for i = math.maxinteger - 1, math.maxinteger do s[#s + 1] = Y(i) end for i = 1, math.huge do if Y(i) == 2 then return s end end",
  "local n = 0 ::again:: local m = Y(n) n = n + 1 if m < 1 then goto again end do Y() goto done end n = 9 ::done:: return n",
  "local _ENV = M x = y return z",
  "local s = '' for k, v in pairs(M) do s = s .. Y(k) .. v end for i, v in ipairs(M) do if i == 2 then return s, v end end",
  "local log = {} do local a <close> = C(log, 'a') local none <close> = nil local b <close> = C(log, 'b') Y() end return log",
  "local log = {} return (function() local a <close> = C(log, 'a') return Y(1), nil, 3 end)(), log",
  "local log = {} for i = 1, 3 do local a <close> = C(log, i) if i == 1 then goto next end if i == 2 then break end ::next:: end return log",
  "local log, n = {}, 0 repeat local a <close> = C(log, n) n = n + 1 until Y(n) == 2 return log",
  "local log = {} for k in next, { 1, 2 }, nil, C(log, 'loop') do if Y(k) == 2 then break end end return log",
  "local log = {} local ok, e = pcall(function() local a <close> = C(log, 'a') local b <close> = C(log, 'b') error('bad', 0) end) return ok, e, log",
  "local K <const> = 3 local t <const> = {} t[K] = Y(K) return t",
];

const LUAU_SYNTAX = [
  "local a, t = 1, { x = 'a' } a += Y(2) Y(t).x ..= Y('b') t[Y('x')] ..= 'c' M.x += Y(1) return a, t",
  "return if Y(false) then 1 elseif Y(true) then Y(2) else 3, `a{Y(1)}b{Y(nil)}c{Y('x')}`, (Y(1, 2) :: number)",
  "local s = 0 for i = 1, 3 do if Y(i) == 2 then continue end s += i end return s",
  "local s = '' for k, v in Y({ 'a', x = 'b' }) do s ..= Y(v) end return s",
];

const BY_DIALECT = {
  lua: [
    ...BEYOND_51,
    ...WITH_INTEGERS,
    ...LUAU_SYNTAX,
    "local s = '' for k, v in M do s ..= Y(k) end return s",
    "local log = {} ::outer:: for i = 1, 3 do for j = 1, 2 do local a <close> = C(log, j) if i == 1 then continue outer end break outer end end return log",
  ],
  lua54: [
    ...BEYOND_51,
    ...WITH_INTEGERS,
    "local only = setmetatable({}, { __lt = function() return Y(false) end }) return only <= only",
  ],
  lua55: [
    ...BEYOND_51,
    ...WITH_INTEGERS,
    "return (function(...t) t[1] = Y(t.n) return Y(...) end)(1, 2), (function(...t) return t[Y(2)], t.n end)(3, 4)",
    "local Y, _ENV = Y, {} global F = Y(1) return F",
  ],
  lua51: ["return (function(...) Y() return arg.n, arg[1] end)(7, 8)"],
  luau: [...BEYOND_51.slice(-4), ...LUAU_SYNTAX],
};

/**
 * Leaves a coroutine suspended at each yield of each form. `finish()` then runs them to their ends, and gives
 * their count, and those whose results are not what they were at first.
 */
export const suspendingScript = (dialect, isChosen = () => true) => `
  function Y(...) coroutine.yield() return ... end
  function list(...) return { ... } end
  function C(log, name)
    return setmetatable({}, { __close = function(_, e) log[#log + 1] = Y(name) .. tostring(e) end })
  end
  local events = {
    __index = function(_, key) return Y(key == "method" and list or 7) end,
    __pairs = function() return next, Y({ a = 1 }) end,
    __iter = function() return next, Y({ a = 1 }) end,
  }
  for name in ("add sub mul div mod pow unm idiv len concat lt le eq newindex band bor bxor shl shr bnot"):gmatch("%a+") do
    events["__" .. name] = function() return Y(#name) end
  end
  M, N = setmetatable({}, events), setmetatable({}, events)

  local function show(value)
    if type(value) ~= "table" then return tostring(value) end
    local parts = {}
    for key, part in next, value do parts[#parts + 1] = tostring(key) .. "=" .. show(part) end
    return "{" .. table.concat(parts, " ") .. "}"
  end
  local function run(thread, stops)
    for stop = 1, stops do
      local results = { assert(coroutine.resume(thread)) }
      if coroutine.status(thread) == "dead" then return show(results) .. " after " .. stop, stop end
    end
  end

  local waiting = {}
  for _, source in ipairs(${`{ ${[...EVERYWHERE, ...BY_DIALECT[dialect]]
    .filter(isChosen)
    .map((form) => `[==[${form}]==]`)
    .join(",\n")} }`}) do
    local form = assert((loadstring or load)(source, "=form"))
    local _, stops = run(coroutine.create(form), 1000)
    assert(stops > 1, source)
    for stop = 0, stops - 1 do
      local thread, twin = coroutine.create(form), coroutine.create(form)
      run(thread, stop) run(twin, stop)
      waiting[#waiting + 1] = { thread = thread, source = source, expected = run(twin, 1000) }
    end
  end
  threads = {}
  for index, each in ipairs(waiting) do threads[index] = each.thread end

  function finish()
    local wrong = ""
    for _, each in ipairs(waiting) do
      local _, actual = pcall(run, each.thread, 1000)
      if actual ~= each.expected then wrong = wrong .. each.source .. ": " .. actual .. ", not " .. each.expected .. "\\n" end
    end
    return #waiting, wrong
  end`;
