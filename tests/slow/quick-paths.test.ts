// A call with its arguments written out may take a function's quick path. One with a list never does.
import { forEachEntry } from "../../src/runtime/traversal.js";
import { expect, test } from "vitest";
import { INTERNALS } from "../../src/embed/bridge.js";
import { Lua } from "../../src/embed/index.js";
import { jit } from "../../src/jit/index.js";

const SCRIPT = String.raw`
  local unpack, name, isQuick = table.unpack or unpack, ...
  local long = ("ab "):rep(100)
  local function object(events) return setmetatable({ 1, 2 }, events) end
  local MAKERS = {
    function() end,
    function() return {} end,
    function() return { 1, 2, 3 } end,
    function() return object({ __index = { 7, 8, 9 } }) end,
    function() return object({ __len = function() return 1 end, __metatable = "own" }) end,
    function() return object({ __newindex = error, __pairs = function() return print end }) end,
  }
  for _, value in ipairs({
    false, true, 0, 1, 2, 9, -1, 256, 1.5, 3.0, "", "2", "a.b a\x00b", long,
    "b", ".", "%g", "^(a)()", "(.-)%d", "(a)(.)(b)", "a[", "a\x00.",
  }) do
    MAKERS[#MAKERS + 1] = function() return value end
  end

  local function show(...)
    local texts = {}
    for index = 1, select("#", ...) do
      local value = select(index, ...)
      texts[index] = type(value) == "table" and "#" .. select("#", unpack(value))
        or type(value) == "function" and "function"
        or tostring(value):gsub("^.-:%d+: ", ""):gsub("to '.-'", ""):gsub("0x%x+", ""):sub(1, 60)
    end
    return table.concat(texts, " ")
  end

  local CALLS = {
    [0] = function(f) return f() end,
    function(f, a) return f(a) end,
    function(f, a, b) return f(a, b) end,
    function(f, a, b, c) return f(a, b, c) end,
    function(f, a, b, c, d) return f(a, b, c, d) end,
  }
  local function listed(f, ...) return f(...) end

  local seed = 1
  local function pick(count)
    seed = seed * 16807 % 2147483647
    return seed % count + 1
  end
  local library, member = name:match("(.*)%.(.*)")
  local subject = _G[library][member]
  -- Most of the time, a function gets what it is meant for.
  local first, last = 1, #MAKERS
  if library == "string" then first = 17 elseif library == "table" then last = 6 end
  for turn = 1, 600 do
    local count, args = pick(5) - 1, {}
    for index = 1, count do
      local isUsual = index <= (library == "string" and 2 or 1) and pick(4) > 1
      args[index] = MAKERS[isUsual and first - 1 + pick(last - first + 1) or pick(#MAKERS)]()
    end
    local results = show(pcall(isQuick and CALLS[count] or listed, subject, unpack(args, 1, count)))
    note(name .. " " .. show(unpack(args, 1, count)) .. " gives " .. results)
  end`;

function namesOfQuick(lua) {
  const { globals } = lua[INTERNALS].machine.ownRealm;
  const names = [];
  for (const library of ["_G", "string", "table", "math", "bit32"]) {
    if (globals.get(library) === undefined) continue;
    forEachEntry(globals.get(library), (member, value) => {
      if (value.quick && member !== "random") names.push(`${library}.${member}`);
    });
  }
  return names;
}

function observe(options, isQuick) {
  const lines = [];
  const lua = new Lua({ ...options, globals: { note: (line) => void lines.push(`${line}`) } });
  const script = lua.compile(SCRIPT);
  const steps = namesOfQuick(lua).map((name) => {
    script.run({ args: [name, isQuick] });
    return lua.usage.steps;
  });
  return { lines, steps };
}

test.each(["lua", "lua51", "luau"])(
  "in %s, a quick path changes no result, and pays",
  (dialect) => {
    const expected = observe({ dialect }, false);
    expect(expected.lines.join("\n")).toMatch(/^string.find .* gives true \d+ \d+ a/m);
    for (const compiler of [undefined, jit.with({ eager: true })]) {
      const { lines, steps } = observe({ dialect, jit: compiler }, true);
      const pairs = lines.map((line, at) => [line, expected.lines[at]]);
      expect(pairs.filter(([quick, full]) => quick !== full).slice(0, 5)).toEqual([]);
      // Work finer than a step may differ a little.
      steps.forEach((count, at) => expect(count / expected.steps[at]).toBeCloseTo(1, 2));
    }
  },
);
