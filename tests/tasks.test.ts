import { Lua } from "moonwalk-lua";
import { afterEach, expect, test, vi } from "vitest";
import { moonwalk } from "./helpers.js";

afterEach(() => vi.useRealTimers());

/** Runs on a clock that moves only when every task is waiting. */
async function onFakeClock(source: string) {
  vi.useFakeTimers();
  const result = new Lua().evalAsync(source);
  await vi.runAllTimersAsync();
  return result;
}

test.each(["task.wait()", "task.wait(0)", "task.wait(-1)", "task.wait(0/0)", "task.wait(1e-9)"])(
  "%s lasts a frame",
  async (wait) => {
    const seconds = await onFakeClock(
      `local sum = 0 for _ = 1, 60 do sum += ${wait} end return sum`,
    );
    expect(seconds).toBeCloseTo(1, 1);
  },
);

test("waiting tasks share their frames", async () => {
  const turns = await onFakeClock(`local turns, done = { 0, 0, 0 }, false
    for i = 1, 3 do task.spawn(function() while not done do turns[i] += 1 task.wait() end end) end
    for _ = 1, 10 do task.wait() end
    done = true
    return turns`);
  expect(turns).toEqual([11, 11, 11]);
});

test("a chain of delays of no length takes a frame for each", async () => {
  const turns = await onFakeClock(`local turns, done = 0, false
    local function again() turns += 1 if not done then task.delay(0, again) end end
    again() task.wait(1) done = true
    return turns`);
  expect(turns).toBeGreaterThan(55);
  expect(turns).toBeLessThan(65);
});

test("a longer wait is not rounded up to whole frames", async () => {
  expect(await onFakeClock("return task.wait(0.02)")).toBeCloseTo(0.02, 3);
});

test.each([
  ["a function", "local function again() if not done then task.defer(again) end end again()"],
  [
    "a thread",
    "task.spawn(function() while not done do task.defer(coroutine.running()) coroutine.yield() end end)",
  ],
])("%s that defers itself for ever starves nothing", async (_, chain) => {
  const script = `${chain} task.wait(0.01) task.delay(0.01, function() done = true print("fired") end)`;
  expect(moonwalk(["-e", script], { timeout: 60_000 }).stdout).toBe("fired\n");
  const lua = new Lua();
  const running = lua.evalAsync(`${chain} return "ended"`);
  setTimeout(() => lua.set("done", true), 1);
  expect(await running).toBe("ended");
});

test("a long chain of deferred tasks waits for no frame", () => {
  const lua = new Lua({ globals: { turns: 0 } });
  lua.eval(
    "local function again() turns += 1 if turns < 1000 then task.defer(again) end end again()",
  );
  expect(lua.get("turns")).toBe(1000);
});

test("a synchronous call runs what is due, and refuses to wait", () => {
  const lua = new Lua();
  lua.eval("task.delay(0, function() ran = true end)");
  expect(lua.get("ran")).toBe(true);
  expect(() => lua.eval("task.wait()")).toThrow("attempt to wait in a synchronous call");
  expect(() => lua.eval("task.delay(100, print)")).toThrow("in a synchronous call");
});

test("limits stop endless tasks", async () => {
  const chain = "local function again() task.defer(again) end again()";
  await expect(new Lua().evalAsync(chain, { limits: { steps: 10_000 } })).rejects.toMatchObject({
    limit: "steps",
  });
  await expect(
    new Lua().evalAsync("while true do task.wait() end", { signal: AbortSignal.timeout(30) }),
  ).rejects.toMatchObject({ limit: "signal" });
});
