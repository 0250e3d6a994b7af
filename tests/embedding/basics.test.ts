import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expose, Lua, LuaLimitError, multi } from "../../src/embed/index.js";

test("values round-trip", () => {
  const lua = new Lua();
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.boolean(),
      fc.double(),
      fc.string({ unit: "binary" }),
      fc.array(tie("value")),
      fc.dictionary(fc.string(), tie("value")),
    ),
  }));
  fc.assert(
    fc.property(
      value,
      (given) => void expect(lua.eval("return ...", { args: [given] })).toEqual(given),
    ),
    { seed: 1 },
  );
  expect(lua.evalAll(`return ..., math.maxinteger, "\\0\\255"`, { args: [null] })).toEqual([
    undefined,
    2n ** 63n - 1n,
    Uint8Array.of(0, 255),
  ]);
});

test("deep data converts in both directions", () => {
  let nested = [];
  for (let depth = 0; depth < 100_000; depth++) nested = [nested];
  expect(new Lua().eval("return ...", { args: [nested] })[0][0]).toHaveLength(1);
});

test("host functions get all arguments, give several results, and lead nowhere", () => {
  const account = {
    balance: 1,
    secret: 2,
    add(amount) {
      this.balance += amount;
    },
  };
  const lua = new Lua({
    globals: { swap: (a, b) => multi(b, a), account: expose(account, ["balance", "add"]) },
  });
  expect(
    lua.evalAll(
      "account:add(4) return account.balance, account.secret, account.constructor, io, debug, swap(1, 2)",
    ),
  ).toEqual([5, undefined, undefined, undefined, undefined, 2, 1]);
  expect(Object.keys(lua.eval("return { __proto__ = {} }"))).toEqual(["__proto__"]);
});

test("errors say where, and keep their cause", () => {
  const cause = new Error("no");
  const lua = new Lua({
    globals: {
      fail() {
        throw cause;
      },
    },
  });
  expect(() => lua.eval("\nfail()", { name: "rule" })).toThrow(
    expect.objectContaining({
      chunk: "rule",
      line: 2,
      cause,
      traceback: expect.stringContaining("rule:2"),
    }),
  );
  expect(() => lua.eval("x = = 1")).toThrow(
    expect.objectContaining({ name: "LuaSyntaxError", column: 5 }),
  );
});

test("promises are awaited anywhere, unseen by the script", async () => {
  const lua = new Lua({
    globals: { later: async (value) => value },
    modules: async (name) => `return "${name}"`,
  });
  const source = `return coroutine.wrap(function() return select(2, pcall(later, 1)), (("a"):gsub(".", later)), (require("m")) end)()`;
  expect(
    await Promise.all([
      lua.evalAllAsync(source),
      lua.eval("return function() return later(2) end").async(),
    ]),
  ).toEqual([[1, "a", "m"], 2]);
  expect(() => lua.eval("later(1)")).toThrow("evalAsync");
});

test("handles keep their identity", () => {
  const lua = new Lua();
  const handle = lua.eval(
    "object = setmetatable({}, { __index = function(_, key) return key end }) return object",
  );
  expect([handle === lua.get("object"), handle.get("x")]).toEqual([true, "x"]);
  expect([
    ...lua.eval("return coroutine.create(function() coroutine.yield(1) coroutine.yield(2) end)"),
  ]).toEqual([1, 2]);
});

test("a call with env leaves no trace", () => {
  const lua = new Lua({ globals: { config: { rate: 1 } } });
  lua.eval(
    `x, _G.y, config.rate, table.insert = 1, 2, 3 getmetatable("").__index.upper = nil load("z = 1")() package.loaded.math.pi = 3`,
    { env: {} },
  );
  expect(
    lua.evalAll(
      `return x or y or z, config.rate, ("a"):upper(), type(table.insert), math.pi, given`,
      { env: { given: 5 } },
    ),
  ).toEqual([undefined, 1, "A", "function", Math.PI, 5]);
});

test("a call with env keeps its settings of warnings and the collector to itself", () => {
  let warnings = "";
  const lua = new Lua({ stderr: (text) => (warnings += text) });
  lua.eval(`warn("@on") warn("inside") collectgarbage("stop")`, { env: {} });
  expect(lua.eval(`warn("outside") return collectgarbage("isrunning")`)).toBe(true);
  expect(warnings).toBe("Lua warning: inside\n");
});

test("each call of one function starts afresh, however the last one ended", async () => {
  const lua = new Lua({ limits: { steps: 1000, timeMs: 200 } });
  const spin = lua.eval(
    "return function(n) for _ = 1, n do end return coroutine.isyieldable() end",
  );
  for (let turn = 0; turn < 5; turn++) expect([spin(900), lua.usage.steps]).toEqual([false, 902]);
  expect(() => spin(2000)).toThrow(LuaLimitError);
  expect(() => spin({})).toThrow("'for' limit");
  expect(spin(900)).toBe(false);
  await new Promise((resolve) => setTimeout(resolve, 250));
  expect(spin(900)).toBe(false);
});

test("a function can be called again while it runs, within the first call's budget", () => {
  const lua = new Lua({ limits: { steps: 1000 }, globals: { again: (depth) => nest(depth) } });
  const nest = lua.eval(
    "return function(n) for _ = 1, 100 do end return n > 0 and again(n - 1) + 1 or 0 end",
  );
  expect([nest(0), nest(5), nest(0)]).toEqual([0, 5, 0]);
  expect(() => nest(20)).toThrow(LuaLimitError);
  expect(nest(5)).toBe(5);
});

test("tasks that one call starts end with it", () => {
  const lua = new Lua({ globals: { done: 0 } });
  const start = lua.eval(
    "return function(n) if n then task.defer(function() done += n end) end return done end",
  );
  expect([start(), start(1), start(), start(2), start()]).toEqual([0, 0, 1, 1, 3]);
});

const forever = "function() while true do end end";

test.each([
  ["steps", "::a:: goto a"],
  ["steps", "local function f() return f() end f()"],
  ["steps", `while true do pcall(${forever}) end`],
  ["steps", `xpcall(error, ${forever})`],
  ["steps", `coroutine.resume(coroutine.create(${forever}))`],
  ["steps", `local x <close> = setmetatable({}, { __close = ${forever} })`],
  ["steps", `setmetatable({}, { __gc = ${forever} }) collectgarbage()`],
  ["steps", `table.sort({ 1, 2 }, ${forever})`],
  ["timeMs", `("a"):rep(60):find(("a*"):rep(20) .. "b")`],
  ["timeMs", "never()"],
  ["memoryBytes", "local s = 'x' while true do s = s .. s end"],
  ["memoryBytes", "local t = {} while true do t[#t + 1] = {} end"],
  ["memoryBytes", "local t = {} while true do t[#t + 1] = ('x'):rep(1e6) end"],
  ["memoryBytes", "pcall(string.rep, 'x', 1 << 30)"],
])("%s stops: %s", async (limit, source) => {
  const lua = new Lua({ globals: { never: () => new Promise(() => {}) } });
  const error = await lua
    .evalAsync(source, { limits: { [limit]: { steps: 1e5, timeMs: 50, memoryBytes: 8e6 }[limit] } })
    .catch((thrown) => thrown);
  expect([error instanceof LuaLimitError, error.limit, lua.eval("return 1")]).toEqual([
    true,
    limit,
    1,
  ]);
});

test("garbage is not memory", () => {
  expect(
    new Lua({ limits: { memoryBytes: 2e6 } }).eval(
      "for i = 1, 2e5 do local t = { ('x'):rep(100) } end return 1",
    ),
  ).toBe(1);
});

test("timers fire during a busy loop", async () => {
  const controller = new AbortController();
  setTimeout(() => controller.abort(), 10);
  await expect(
    new Lua().evalAsync("while true do end", { signal: controller.signal }),
  ).rejects.toMatchObject({ limit: "signal" });
});

test.each([
  [
    "rules",
    `postage:1:13: unknown member 'ratefor'; did you mean 'rateFor'?
postage:1:51: bad argument #1 to 'rateFor' (string expected, got number)
0 8
heavy:1: attempt to compare number with nil
 1 | return order.wieght > 20
   |                     ^
hint: did you mean 'weight'?
stack traceback:
\theavy:1: in main chunk
\t[C]: in ?
`,
  ],
  ["async", "7.0\n"],
  [
    "game",
    `frame 3: Flit bites at (1, 1)
frame 4: Flit flees to (10, 10)
frame 4: Flap flees to (-40, 20)
loading the save
frame 3: Flit bites at (1, 1)
frame 6: Flap bites at (-1, 0.5)
game over after 6 frames
`,
  ],
  [
    "plug-ins",
    `counter: 3 words so far
vandal is disabled: step limit exceeded
hoarder: 1 kept
counter: 6 words so far
hoarder is disabled: memory limit exceeded
the host reads 6 words
`,
  ],
  ["workers", "42\nsteps\nmemoryBytes\n"],
])("the %s example runs", (name, output) => {
  expect(
    execFileSync(process.execPath, [`examples/embedding/${name}.js`], { encoding: "utf8" }),
  ).toBe(output);
});

test.each(["error('x')", "x = = 1"])(
  "an error from `%s` has the whole name of its chunk",
  (source) => {
    const name = `rules/${"long-".repeat(20)}name`;
    for (const given of [name, `@${name}`, `=${name}`])
      expect(() => new Lua().eval(source, { name: given })).toThrow(
        expect.objectContaining({ chunk: name }),
      );
  },
);

test("in luau, warn writes any values to standard error unless it is turned off", () => {
  let written = "";
  const lua = new Lua({ dialect: "luau", stderr: (text) => (written += text) });
  lua.eval(`warn("careful", 1, nil) warn("@off") warn("unheard") warn("@on") warn("@home")`);
  expect(written).toBe("careful\t1\tnil\n@home\n");
});
