/** Programs whose variables change type in loops, and whose operators may call, fail and yield. */
export function randomProgram(seed, dialect, turns) {
  let state = seed * 7919;
  const pick = (...choices) => choices[(state = (state * 48271) % 2147483647) % choices.length];
  const isModern = dialect !== "lua51" && dialect !== "luau";
  const operators = ["+", "-", "*", "/", "%", "^", "+", "*"];
  if (isModern) operators.push("//", "&", "|", "~", "<<", ">>");
  const variable = () => pick("a", "b", "c", "up", "t.x", "t[1]", "t[i % 3 + 1]", "a", "b");
  const constant = () =>
    pick("0", "1", "-1", "3", "0.5", "2.0", "-0.0", "65536", "4503599627370497");
  const rarity = () =>
    pick("magic", "'7'", "1e308", "9007199254740993", "0/0", "2.5", "4.0", "nil");
  const wide = () =>
    pick("0xffffffff", "0x9E3779B97F4A7C15", "(1 << 53)", "-0x1fffffffffffff", "3");

  function value(depth) {
    if (depth === 0) return pick(variable, variable, constant, () => "i")();
    const inner = () => value(depth - 1);
    return pick(
      () => `(${inner()} ${pick(...operators)} ${inner()})`,
      () => `(${inner()} ${pick(...operators)} ${value(0)})`,
      () => `(${condition(depth - 1)} and ${inner()} or ${inner()})`,
      () => `${pick("same", "pause", "math.abs", "object:get", "last")}(${inner()})`,
      () => `last(${inner()}, 2, 3, 4, two(${inner()}))`,
      () => `(- ${inner()})`,
      () =>
        isModern
          ? `(i * ${wide()} ${pick("<<", ">>")} ${pick(0, 1, 31, 32, 45, "i")} ~ ${wide()} + i)`
          : "i",
      () => `#{ ${inner()}, two(${value(0)}) }`,
      () => `({ y = ${inner()}, z = ${value(0)} }).y`,
    )();
  }

  const condition = (depth) => `${value(depth)} ${pick("<", "<=", "==", "~=", ">")} ${value(0)}`;

  function statement(depth) {
    const assignment = () => `${variable()} = ${value(2)};`;
    if (depth === 0) return assignment();
    const block = () => `${statement(depth - 1)} ${statement(depth - 1)}`;
    return pick(
      assignment,
      () => `${variable()}, ${variable()} = ${value(1)}, ${value(1)};`,
      () => `if ${condition(1)} then ${block()} else ${block()} end`,
      () => `if i % 17 == 16 then ${variable()} = ${rarity()} end`,
      () => `for i = ${pick("1, 2", "2, 1, -1", "0.5, 2", "i, i + 1")} do ${block()} end`,
      () => `for i, c in ${pick("pairs", "ipairs", "each")}(list) do local c = c ${block()} end`,
      () => `repeat local b = ${value(1)} if ${condition(0)} then break end ${block()} until true`,
      () => `do local c = ${value(1)} same(function() c = a end)() ${block()} end`,
      () =>
        isModern
          ? `do local w = ${pick(wide, () => "i")()} for n = 1, 3 do w = (w ~ w >> 7) * ${wide()} if w & 4 == 0 then w = n elseif w & 8 == 0 then pause() end ${variable()} = w; end ${block()} c = w end`
          : assignment(),
      () => `c = five(${value(1)}, 2, 3, 4, ${value(1)}) or five(1);`,
      () => `do local a, b = two(${value(1)}) c = ${value(1)} ${block()} end`,
      () =>
        isModern
          ? `do local n = 0 ::again${depth}:: n = n + 1 ${assignment()} if n < 2 then goto again${depth} end end`
          : assignment(),
    )();
  }

  return `local up, t, list, object, magic = 1, nil, { 2, 1.5 }, {}, {}
    local function same(x) return x end
    local function two(x) return x, 2 end
    local function five(_, _, _, _, x) return x and pause(x) end
    local function last(...) return (select(select("#", ...), ...)) end
    local function pause(x) ${dialect === "lua51" || turns > 100 ? "" : "coroutine.yield()"} return x end
    local function each(items) return function(_, i) if items[i + 1] then return i + 1, pause(i) end end, nil, 0 end
    function object:get(x) return x end
    local events = {}
    for name in ("add sub mul div mod pow unm idiv band bor bxor shl shr lt le"):gmatch("%a+") do
      events["__" .. name] = function() return pause(5) end
    end
    setmetatable(magic, events)
    local function show(x) return x ~= x and "nan" or tostring(x) end
    local function work(a, b, c, first)
      up, t = 1, { 1, 2, 3, x = 0.25 }
      for i = first, first + ${turns} do
        ${statement(2)}
        ${statement(2)}
        ${statement(1)}
      end
      return table.concat({ show(a), show(b), show(c), show(up), show(t.x), show(t[1]) }, " ")
    end
    for first, start in ipairs({ 1, 1.5, 7, 2.0, magic, -3 }) do
      local thread = coroutine.create(work)
      local _, result
      repeat _, result = coroutine.resume(thread, start, first, 0.5, first) until result
      note(result)
    end
    note("done")`;
}
