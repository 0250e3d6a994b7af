import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { INTERNALS } from "../../src/embed/bridge.js";
import { Lua } from "./engine.js";

const BACKTRACKING = `("a"):rep(99), ("a*"):rep(9) .. "b"`;

/** Its event loop gets a turn, and its matcher pauses, at every chance. */
function restless(options) {
  const lua = new Lua(options);
  const { machine } = lua[INTERNALS];
  let time = 0;
  machine.alwaysSuspend = true;
  machine.host.now = () => (time += 10);
  return lua;
}

function stepsOf(source) {
  const lua = new Lua();
  lua.eval(source);
  return lua.usage.steps;
}

describe("a signal stops", () => {
  test.each(["find(%)", "match(%)", "gmatch(%)()", "gsub(%, '')"])("string.%s", async (call) => {
    const limits = { signal: AbortSignal.timeout(20) };
    const source = `string.${call.replace("%", BACKTRACKING)}`;
    await expect(new Lua().evalAsync(source, { limits })).rejects.toMatchObject({
      limit: "signal",
    });
  });

  test.each([
    "string.find, long, 'ab', 1, true",
    "string.find, long, long:sub(1, 999) .. 'b', 1, true",
    "string.find, long, '[bc]'",
    "string.match, long, '^a*'",
    "string.match, long, '^.-b'",
    "string.match, long, '^%bab'",
    "string.gsub, long, 'a', ''",
    "string.split, long, 'a'",
    "string.split, long, 'b'",
    "string.upper, long",
    "string.reverse, long",
    "string.format, '%q', long",
    "string.format, ('%%'):rep(1e6)",
    "string.pack, ('x'):rep(1e6)",
    "utf8.len, long",
    "utf8.offset, long, #long",
    "tonumber, long, 16",
    "buffer.fromstring, long",
    "buffer.tostring, buffer.create(#long)",
  ])("a single call of %s", async (call) => {
    const controller = new AbortController();
    // The signal comes from the timer of one of the turns that the call gives the event loop.
    const lua = restless({ dialect: "luau" });
    const { machine } = lua[INTERNALS];
    const { schedule } = machine.host;
    let turns = 0;
    machine.host.schedule = (wake, delay) =>
      schedule(() => {
        if (turns > 0 && ++turns === 8) controller.abort();
        wake();
      }, delay);
    const source = `local long = ("a"):rep(8e6)
      local function run(callee, ...) begin() callee(...) finished() end
      run(${call})`;
    let isFinished = false;
    const env = { begin: () => void (turns = 1), finished: () => void (isFinished = true) };
    const ending = lua.evalAsync(source, { env, limits: { signal: controller.signal } });
    await expect(ending).rejects.toMatchObject({ limit: "signal" });
    expect(isFinished).toBe(false);
  });
});

test.each(["lua", "luau"])("pausing changes no result and no step count in %s", (dialect) => {
  // prettier-ignore
  const items = [
    "a", "b", ".", "[^a]", "a*", "b+", ".-", "a?", ".*", "(a*)", "(.-)", "()", "%b()", "%f[a]", "%1", "^", "$", "(",
  ];
  const textOf = (pieces, maxLength) =>
    fc.array(fc.constantFrom(...pieces), { maxLength, size: "max" }).map((all) => all.join(""));
  const source = `local function all() local found = {}
      for a, b in subject:gmatch(pattern) do table.insert(found, { a, b }) end return found end
    return { pcall(string.find, subject, pattern) }, { pcall(string.gsub, subject, pattern, "<%0>") }, { pcall(all) }`;
  const [plain, pausing] = [new Lua({ dialect }), restless({ dialect })];
  const agree = (subject, pattern) => {
    const run = (lua) => [lua.evalAll(source, { env: { subject, pattern } }), lua.usage.steps];
    expect(run(pausing)).toEqual(run(plain));
  };
  fc.assert(fc.property(textOf("aab()", 30), textOf(items, 5), agree), { seed: 14, numRuns: 500 });
});

test.each([
  ["a+", [2, 200_001]],
  ["%b()", [1, 200_003]],
  ["[bc]", [200_002, 200_002]],
  ["(a+)()ab", [2, 200_002, "a".repeat(199_999), 200_001]],
])("a scan for %s goes on after a pause", (pattern, expected) => {
  const source = `return ("(" .. ("a"):rep(2e5) .. "b)"):find(pattern)`;
  expect(new Lua().evalAll(source, { env: { pattern } })).toEqual(expected);
});

test("plain search agrees with JavaScript's, for needles short and long, near and far", () => {
  const find = new Lua().eval(
    "return function(s, needle) return (s:find(needle, 1, true)) or 0 end",
  );
  const runs = fc
    .array(fc.integer({ min: 0, max: 3 }), { minLength: 1, maxLength: 12 })
    .map((lengths) => lengths.map((length) => "a".repeat(50 * length)).join("b"));
  const distance = fc.oneof(fc.constant(0), fc.integer({ min: 2 ** 18 - 600, max: 2 ** 18 }));
  const agree = (before, needle, isThere, skipped) => {
    const subject = "c".repeat(skipped) + before + needle.slice(0, isThere ? undefined : -1);
    expect(find(subject, needle)).toBe(subject.indexOf(needle) + 1);
  };
  fc.assert(fc.property(runs, runs, fc.boolean(), distance, agree), { seed: 14, numRuns: 300 });
});

test.each([
  "s:sub(i, i + 1)",
  "s:byte(i, i + 1)",
  "s:find('a', i)",
  "s:match('^.', i)",
  "s:len()",
  "utf8.codepoint(s, i)",
  "utf8.offset(s, 2, i)",
])("%s pays for only the part that it reads", (call) => {
  const loop = (turns) =>
    stepsOf(`local s = ("a"):rep(1e6) for i = 1, ${turns} do local _ = ${call} end`);
  expect(loop(2000) - loop(1000)).toBeLessThanOrEqual(2000);
});

test("env undoes the progress of a shared gmatch", () => {
  const lua = new Lua();
  lua.eval("words = ('a b c'):gmatch('%a') words()");
  expect([1, 2].map(() => lua.eval("return words() .. words()", { env: {} }))).toEqual([
    "bc",
    "bc",
  ]);
  expect(lua.eval("return words()")).toBe("b");
});

describe.each([
  ["lua", "(('a b'):gsub('%a', setmetatable({}, { __index = answer })))", "x x"],
  ["lua", "('%s|%-3s|%d'):format(object, object, 1)", "x|x  |1"],
  ["lua", "(('%%'):rep(200) .. '%s'):format(object):sub(-2)", "%x"],
  ["luau", "('%*|%d'):format(object, 1)", "x|1"],
])("in %s, the metamethod in %s", (dialect, expression, expected) => {
  const prelude = (body) => `local function answer() ${body} end
    local object = setmetatable({}, { __tostring = answer })`;

  test("can wait for a promise", async () => {
    const lua = new Lua({ dialect, globals: { later: async () => "x" } });
    expect(await lua.evalAsync(`${prelude("return later()")} return ${expression}`)).toBe(expected);
  });

  test("cannot yield", () => {
    const source = `${prelude("coroutine.yield()")} coroutine.wrap(function() return ${expression} end)()`;
    expect(() => new Lua({ dialect }).eval(source)).toThrow(/attempt to yield across/);
  });
});

test.each([
  "local text = ('a'):rep(1e5) for i = 1, 100 do text:gsub('.+', function(all) kept[i] = all:sub(2) end) end",
  "local pattern = ('[a]'):rep(80) for i = 1, 1000 do kept[i] = (''):gmatch(pattern .. i) end",
  "local text = ('a'):rep(1e6) .. 'b' local function nest(n) text:gsub('b', function() return n > 0 and nest(n - 1) and nil end) end nest(50)",
])("the memory limit sees what %s holds", (source) => {
  const lua = new Lua({ limits: { memoryBytes: 4e6 } });
  expect(() => lua.eval(`kept = {} ${source}`)).toThrow(
    expect.objectContaining({ limit: "memoryBytes" }),
  );
});
