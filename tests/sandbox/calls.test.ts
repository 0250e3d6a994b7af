// All Lua code runs inside one call, and every call ends.
import { getEventListeners } from "node:events";
import { afterEach, describe, expect, test, vi } from "vitest";
import { LuaError } from "../../src/embed/index.js";
import { Lua } from "./engine.js";

const turn = () => new Promise((resolve) => setImmediate(resolve));

describe("a callback made after an await", () => {
  const later = async (callee) => {
    await null;
    return callee.async();
  };
  const swallowing = (callee) => later(callee).catch(() => {});

  test.each([later, swallowing])("spends the budget of its call (%#)", async (host) => {
    const lua = new Lua({ globals: { host }, limits: { steps: 1e5 } });
    const source =
      "n = 0 while true do pcall(host, function() for i = 1, 1e4 do end n += 1 end) end";
    await expect(lua.evalAsync(source)).rejects.toMatchObject({ limit: "steps" });
    expect(lua.get("n")).toBe(9);
  });

  test("ends its call even if the host never answers", async () => {
    const host = (callee) => swallowing(callee).then(() => new Promise(() => {}));
    const lua = new Lua({ globals: { host }, limits: { steps: 1e5 } });
    await expect(lua.evalAsync("host(function() repeat until false end)")).rejects.toMatchObject({
      limit: "steps",
    });
  });

  test.each([
    "local function f() return host(f) end f()",
    "while true do pcall(host, function() end) end",
  ])("lets a timer abort %s", async (source) => {
    const call = new Lua({ globals: { host: later } }).evalAsync(source, {
      signal: AbortSignal.timeout(5),
    });
    await expect(call).rejects.toMatchObject({ limit: "signal" });
  });

  test("does not run after an abort", async () => {
    const controller = new AbortController();
    let answer;
    const host = (callee) =>
      (answer = turn()
        .then(() => controller.abort())
        .then(turn)
        .then(() => callee.async()));
    const lua = new Lua({ globals: { host } });
    const call = lua.evalAsync("host(function() ran = true end)", { signal: controller.signal });
    await expect(call).rejects.toMatchObject({ limit: "signal" });
    await expect(answer).rejects.toMatchObject({ limit: "signal" });
    expect(lua.get("ran")).toBeUndefined();
  });

  test("gets a fresh budget once its call has ended", () => {
    let stored;
    const lua = new Lua({ globals: { store: (callee) => void (stored = callee) } });
    const source = "store(function(n) for i = 1, n do end return n end)";
    lua.eval(source, { limits: { steps: 1000 } });
    expect([stored(900), stored(900)]).toEqual([900, 900]);
    expect(() => stored(2000)).toThrow("step limit");
  });
});

test("a limit that a host function swallows still ends the call", () => {
  const attempt = (callee) => {
    try {
      callee();
    } catch {
      return "swallowed";
    }
  };
  const lua = new Lua({ globals: { attempt }, limits: { steps: 1000 } });
  expect(() => lua.eval("return attempt(function() repeat until false end)")).toThrow("step limit");
});

test("an error's __tostring is under the call's limits", () => {
  const source = "error(setmetatable({}, { __tostring = function() repeat until false end }))";
  expect(() => new Lua({ limits: { steps: 1000 } }).eval(source)).toThrow("step limit");
  expect(() => new Lua().eval(source)).toThrow("(error object is a table value)");
});

test("finalizers that pass a limit do not fail the calls after", () => {
  const lua = new Lua({ limits: { steps: 1e5 } });
  const source = `local mt = {} function mt.__gc(self) setmetatable(self, mt) repeat until false end
    for i = 1, 3 do setmetatable({}, mt) end collectgarbage()`;
  expect(() => lua.eval(source)).toThrow("step limit");
  expect(lua.eval("collectgarbage() return 1")).toBe(1);
});

describe("a table with a function in 'then'", () => {
  const lua = new Lua({ globals: { echo: async (value) => value, noop() {} } });

  test.each([
    "return { ['then'] = function() end }",
    "return { ['then'] = noop }",
    "return echo({ ['then'] = function() end })",
  ])("rejects the promise of %s", async (source) => {
    const error = await lua.evalAsync(source).catch((thrown) => thrown);
    expect([error instanceof LuaError, error.message]).toEqual([
      true,
      expect.stringContaining("'then'"),
    ]);
  });

  test("is otherwise an ordinary object", async () => {
    const [rule] = await lua.evalAllAsync("return { ['then'] = function(n) return n + 1 end }");
    expect(rule.then(1)).toBe(2);
  });
});

describe("the errors of tasks", () => {
  test("the first is thrown, and the others are written", async () => {
    let written = "";
    const lua = new Lua({ stderr: (text) => (written += text) });
    const source = "task.spawn(error, 'first') task.spawn(error, 'second') return 1";
    await expect(lua.evalAsync(source)).rejects.toThrow("first");
    expect(() => lua.eval("task.spawn(error, 'third') error('main', 0)")).toThrow("main");
    expect(written).toBe(
      "Lua warning: error in a task: second\nLua warning: error in a task: third\n",
    );
  });
});

test("what a writer throws is a Lua error", () => {
  const cause = new Error("full");
  const lua = new Lua({
    stdout() {
      throw cause;
    },
  });
  expect(lua.evalAll("return pcall(print, 1)")).toEqual([false, "full"]);
  const source =
    "local _ <close> = setmetatable({}, { __close = function() closed = true end }) print()";
  expect(() => lua.eval(source)).toThrow(expect.objectContaining({ cause }));
  expect(lua.get("closed")).toBe(true);
});

test("one listener serves all the calls that wait for a signal, and its reason is their cause", async () => {
  const controller = new AbortController();
  const lua = new Lua({ limits: { signal: controller.signal } });
  const calls = Array.from({ length: 20 }, () =>
    lua.evalAsync("task.wait(100)").catch((error) => error.cause),
  );
  expect(getEventListeners(controller.signal, "abort")).toHaveLength(1);
  controller.abort("why");
  expect(new Set(await Promise.all(calls))).toEqual(new Set(["why"]));
  expect(getEventListeners(controller.signal, "abort")).toHaveLength(0);
});

test.each([
  ["timeout", "did you mean 'timeMs'?"],
  ["memorybytes", "did you mean 'memoryBytes'?"],
  ["env", "'env' is an option of eval and run"],
  ["fuel", "the options are steps, timeMs, memoryBytes, callDepth, signal"],
])("the unknown limit %s is refused with advice", (name, advice) => {
  expect(() => new Lua({ limits: { [name]: 1 } })).toThrow(`unknown limit '${name}'; ${advice}`);
});

describe("an option that would be ignored", () => {
  afterEach(() => vi.restoreAllMocks());

  test.each([
    [
      () => new Lua({ steps: 10 }),
      "new Lua ignores the option 'steps'; write limits: { steps: … }",
    ],
    [() => new Lua({ limit: {} }), "did you mean 'limits'?"],
    [() => new Lua({ env: {} }), "did you mean 'globals'?"],
    [() => new Lua({ moduleFolders: [] }), "from moonwalk-lua/node"],
    [() => new Lua({ toString: 1 }), "the options are dialect,"],
    [(lua) => lua.eval("", { timeMs: 1 }), "write limits: { timeMs: … }"],
    [(lua) => lua.eval("", { timeout: 1 }), "write limits: { timeMs: … }"],
    [(lua) => lua.evalAll("", { dialect: "luau" }), "'dialect' is an option of new Lua"],
    [(lua) => lua.compile("", { limits: {} }), "compile ignores the option 'limits'"],
    [(lua) => [1, 2].map(() => lua.compile("").run({ name: "a" })), "of eval and compile"],
  ])("gets one warning (%#)", (action, advice) => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    action(new Lua());
    expect(warn.mock.calls).toEqual([[expect.stringContaining(advice)]]);
  });
});
