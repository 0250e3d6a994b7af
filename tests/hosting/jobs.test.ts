import { setTimeout } from "node:timers/promises";
import { Lua, LuaError } from "moonwalk-lua";
import { jit } from "moonwalk-lua/jit";
import { afterEach, expect, test, vi } from "vitest";

afterEach(() => vi.useRealTimers());

const SUM = "local n = 0 for i = 1, 1e5 do n += i end return n";

function framesOf(job, steps) {
  let frames = 1;
  while (!job.advance(steps)) frames++;
  return frames;
}

test.each([
  [10_000, undefined],
  [100, undefined],
  [100, jit.with({ eager: true })],
])("a job runs about %i steps at a time, and as many in all as a call does", (share, compiler) => {
  const lua = new Lua({ jit: compiler });
  const script = lua.compile(SUM);
  script.run();
  const { steps } = lua.usage;
  const job = script.start();
  expect([job.done, job.result, job.advance(0)]).toEqual([false, undefined, false]);
  expect(framesOf(job, share) / (1e5 / share)).toBeCloseTo(1, 0);
  expect([job.done, job.result, job.advance(1), lua.usage.steps]).toEqual([
    true,
    5000050000,
    true,
    steps,
  ]);
});

test("a long library call is spread over frames, however many steps went before it", () => {
  const lua = new Lua();
  const job = lua
    .compile(
      "local t = table.create(1e6, 0) for i = 1, 1e6 do end repeat until go table.find(t, 1)",
    )
    .start();
  job.advance(2e6);
  lua.set("go", true);
  expect(framesOf(job, 1000)).toBeGreaterThan(10);
});

test("start takes a call's options, and other calls and jobs run in between", () => {
  const lua = new Lua();
  const script = lua.compile("for i = 1, 1000 do mine += ... end return mine");
  const scope = lua.scope({ mine: 0 });
  const jobs = [script.start({ scope, args: [1] }), script.start({ env: { mine: 0 }, args: [2] })];
  jobs.forEach((job) => job.advance(500));
  expect(scope.get("mine")).toBeCloseTo(500, -1);
  expect(lua.eval("collectgarbage() return mine")).toBeUndefined();
  expect(jobs.map((job) => job.advance(Infinity) && job.result)).toEqual([1000, 2000]);
});

test("advance throws what the script raises, once", () => {
  const job = new Lua().compile("for i = 1, 100 do end prnt()").start();
  expect(job.advance(10)).toBe(false);
  expect(() => job.advance(1000)).toThrow(
    expect.objectContaining({ hint: "did you mean 'print'?" }),
  );
  expect([job.done, job.advance(1)]).toEqual([true, true]);
});

test("it returns at once while the script waits for a promise", async () => {
  let settle;
  const lua = new Lua({ globals: { ask: () => new Promise((resolve) => (settle = resolve)) } });
  for (const source of ["return ask()", "task.spawn(function() answer = ask() end) return 7"]) {
    const job = lua.compile(source).start();
    expect([job.advance(1e6), job.advance(1e6)]).toEqual([false, false]);
    settle(7);
    await setTimeout();
    expect([job.advance(1e6), job.result]).toEqual([true, 7]);
  }
});

test("a timer needs no event loop, and keeps none alive", () => {
  vi.useFakeTimers();
  const job = new Lua().compile("return task.wait(2)").start();
  expect([job.advance(1e6), vi.getTimerCount()]).toEqual([false, 0]);
  vi.advanceTimersByTime(1990);
  expect(job.advance(1e6)).toBe(false);
  vi.advanceTimersByTime(20);
  expect([job.advance(1e6), job.result]).toEqual([true, 2.01]);
});

test("limits are for the whole job", () => {
  const lua = new Lua({ limits: { steps: 5000, memoryBytes: 1e6 } });
  expect(() => framesOf(lua.compile(SUM).start(), 100)).toThrow("step limit");
  const hoard = lua.compile("local t = {} while true do t[#t + 1] = {} end");
  expect(() => framesOf(hoard.start({ limits: { steps: 1e6 } }), 100)).toThrow("memory limit");
});

test("timeMs counts only the time inside advance", () => {
  vi.useFakeTimers();
  const lua = new Lua({
    globals: { work: () => void vi.advanceTimersByTime(30) },
    limits: { timeMs: 100 },
  });
  const job = lua.compile("for i = 1, 10 do work() for _ = 1, 100 do end end").start();
  for (let frame = 0; frame < 3; frame++) {
    job.advance(90);
    vi.advanceTimersByTime(1000);
  }
  expect(() => framesOf(job, 90)).toThrow("time limit");
});

test("a signal stops a job that is waiting", () => {
  const controller = new AbortController();
  const job = new Lua().compile("task.wait(100)").start({ signal: controller.signal });
  job.advance(100);
  controller.abort();
  expect(() => job.advance(100)).toThrow(expect.objectContaining({ limit: "signal" }));
});

test.each(["while true do end", "task.wait(100)", "pcall(stop) while true do end"])(
  "cancel runs no more of the script, and frees its memory: %s",
  (rest) => {
    const lua = new Lua({ globals: { stop: () => job.cancel() } });
    const job = lua
      .compile(
        `local big <close> = setmetatable(table.create(1e5, 0), { __close = function() closed = true end }) ${rest}`,
      )
      .start();
    job.advance(20_000);
    job.cancel();
    expect([job.done, job.advance(100), job.result, lua.get("closed")]).toEqual([
      true,
      true,
      undefined,
      undefined,
    ]);
    expect(lua.usage.memoryBytes).toBeLessThan(1e5);
  },
);

test("a job outlasts the call that starts it, and a call pays for advancing one", () => {
  let job;
  const lua = new Lua({
    globals: {
      tick: () => (job ??= lua.compile(SUM).start({ limits: { steps: 1e6 } })).advance(1000),
    },
  });
  expect(() => lua.eval("while true do tick() end", { limits: { steps: 10_000 } })).toThrow(
    "step limit",
  );
  expect([job.done, job.advance(Infinity), job.result]).toEqual([false, true, 5000050000]);
});

test("advance refuses a bad count, and a job that is running", () => {
  const lua = new Lua({ globals: { again: () => job.advance(1) } });
  const job = lua.compile("again()").start();
  for (const steps of [undefined, -1, NaN, "5"]) expect(() => job.advance(steps)).toThrow(LuaError);
  expect(() => job.advance(100)).toThrow("cannot be advanced while it is running");
});
