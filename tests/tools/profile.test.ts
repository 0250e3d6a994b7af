import fs from "node:fs";
import { Lua } from "moonwalk-lua";
import { jit } from "moonwalk-lua/jit";
import { profile } from "moonwalk-lua/tools";
import { afterEach, expect, test, vi } from "vitest";
import { folderWith, moonwalk } from "../helpers.js";
import { lines } from "./client.js";

const name = "a.lua";
afterEach(() => vi.restoreAllMocks());

/** A clock on which each reading takes 10 µs, so that time goes with the number of samples. */
function fakeClock() {
  const clock = { now: 0 };
  vi.spyOn(performance, "now").mockImplementation(() => (clock.now += 0.01));
  return clock;
}

/** Milliseconds, by stack. */
function timesOf({ nodes, samples, timeDeltas }) {
  const stacks = new Map([[1, []]]);
  for (const { id, children } of nodes)
    for (const child of children)
      stacks.set(child, [...stacks.get(id), nodes[child - 1].callFrame.functionName]);
  const times = {};
  samples.forEach((id, index) => {
    const stack = stacks.get(id).join(" > ");
    times[stack] = (times[stack] ?? 0) + (timeDeltas[index + 1] ?? 0) / 1000;
  });
  return times;
}

async function profileOf(source, options) {
  const lua = new Lua(options);
  const profiler = profile(lua);
  await lua.evalAsync(source, { name });
  return profiler.stop();
}

const SPIN = "local function spin(n) for i = 1, n do end end";

test.each([{}, { jit: jit.with({ eager: true }) }, { dialect: "lua51" }, { dialect: "luau" }])(
  "time goes to the stack that spends it, with %j",
  async (options) => {
    fakeClock();
    const result = await profileOf(
      lines(
        SPIN,
        "local function a() spin(3e6) end",
        "local function b() spin(1e6) end",
        "spin(1e5) a() coroutine.resume(coroutine.create(b))",
      ),
      options,
    );
    const times = timesOf(result);
    const ratio =
      times["main chunk > a > spin"] / times["main chunk > coroutine.resume > b > spin"];
    expect(Math.abs(ratio - 3)).toBeLessThan(1);
    expect(
      result.nodes.find(({ callFrame }) => callFrame.functionName === "b").callFrame,
    ).toMatchObject({ url: name, lineNumber: 2, columnNumber: 6 });
    expect(result.nodes.reduce((sum, node) => sum + node.hitCount, 0)).toBe(result.samples.length);
    expect(result.timeDeltas.reduce((a, b) => a + b)).toBe(result.endTime - result.startTime);
  },
);

test("a slow host function is named, however few steps it takes, and waiting is idle", async () => {
  const clock = fakeClock();
  const globals = {
    shop: { slow: (ms) => void (clock.now += ms) },
    wait: () => Promise.resolve().then(() => void (clock.now += 70)),
  };
  const times = timesOf(
    await profileOf(
      lines(
        SPIN,
        "spin(1e5) shop.slow(40) spin(1e5) wait()",
        "for i = 1, 1000 do pcall(shop.slow, 0.1) end",
      ),
      { globals },
    ),
  );
  expect(times["main chunk > shop.slow"]).toBeCloseTo(40, -1);
  expect(times["main chunk > pcall > shop.slow"]).toBeGreaterThan(90);
  expect(times["(idle)"]).toBeGreaterThan(69);
});

test("many short calls in scopes and tasks add up", async () => {
  fakeClock();
  const lua = new Lua();
  const profiler = profile(lua);
  const rule = lua.scope().eval("local function rule() for i = 1, 20 do end end return rule");
  for (let count = 0; count < 3000; count++) rule();
  await lua.evalAsync("local function later() for i = 1, 1e6 do end end task.defer(later)");
  const result = profiler.stop();
  expect(timesOf(result).rule).toBeGreaterThan(20);
  expect(timesOf(result).later).toBeGreaterThan(5);
  expect(profiler.stop()).toBe(result);
});

test("it leaves the steps as they are, and cuts a deep stack", async () => {
  fakeClock();
  const source =
    "local function f(n) if n > 0 then return 1 + f(n - 1) end for i = 1, 2e5 do string.format('%d', i) end return 0 end f(10000)";
  const [plain, watched] = [new Lua({ jit }), new Lua({ jit })];
  const profiler = profile(watched);
  for (const lua of [plain, watched]) lua.eval(source);
  expect(watched.usage.steps).toBe(plain.usage.steps);
  expect(Object.keys(timesOf(profiler.stop()))).toContain(
    ["(deeper calls)", ...Array(128).fill("f")].join(" > "),
  );
});

test("--profile writes JSON and lists the dearest functions, whatever names the script has", () => {
  const script =
    "local start = os.clock() load('local start = ... while os.clock() < start + 0.2 do for i = 1, 1e4 do end end', '=\"\\27[2J\\n\\255')(start) os.exit(3)";
  const cwd = folderWith({ "a.lua": script });
  const { status, stdout, stderr } = moonwalk(["--profile", "out.cpuprofile", "a.lua"], { cwd });
  expect([status, stdout]).toEqual([3, ""]);
  expect(stderr).toMatch(
    /^ *self +self ms +total ms +function\n[^]* main chunk +"\?\[2J\?\ufffd:1\n/,
  );
  const { nodes } = JSON.parse(fs.readFileSync(`${cwd}/out.cpuprofile`, "utf8"));
  expect(nodes.map(({ callFrame }) => callFrame.url)).toContain(fs.realpathSync(`${cwd}/a.lua`));
});
