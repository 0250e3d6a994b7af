// Tasks that wait for the host's promises. The host settles each by hand, so nothing is timed.
import { expect, test } from "vitest";
import { Lua } from "moonwalk-lua";

/** `meet(name)` waits until `count` calls are waiting, and then they go on, the last first. */
function meeting(count, options) {
  const waiting = [];
  const log = [];
  const meet = (name) =>
    new Promise((resolve, reject) => {
      waiting.unshift(() => (name === "bad" ? reject(new Error("refused")) : resolve(name)));
      if (waiting.length === count) setImmediate(() => waiting.forEach((go) => go()));
    });
  const globals = {
    meet,
    note: (value) => void log.push(value),
    never: () => new Promise(() => {}),
  };
  return { lua: new Lua({ globals, ...options }), log };
}

test("spawned tasks wait side by side", async () => {
  const { lua, log } = meeting(5);
  await lua.evalAsync("for i = 1, 5 do task.spawn(function() note(meet(i)) end) end note('main')");
  expect(log).toEqual(["main", 5, 4, 3, 2, 1]);
});

test.each([
  "coroutine.wrap(function() coroutine.yield(meet(name)) end)()",
  "(name:gsub('.+', meet))",
  "select(2, pcall(meet, name))",
])("so do the script, and deferred and delayed tasks, inside %s", async (expression) => {
  const { lua, log } = meeting(3, { dialect: "luau" });
  const source = `local function work(name) note(${expression}) end
    task.defer(work, "b") task.delay(0, work, "c") work("a") return "done"`;
  expect([await lua.evalAsync(source), log]).toEqual(["done", ["c", "b", "a"]]);
});

test("timers fire meanwhile, and a waiting task can be cancelled but not resumed", async () => {
  const { lua } = meeting(0);
  const source = `local inner
    local waiting = task.spawn(function()
      local _ <close> = setmetatable({}, { __close = function() closed = true end })
      inner = coroutine.create(never) coroutine.resume(inner)
    end)
    local status, resumed = coroutine.status(waiting), coroutine.resume(waiting)
    task.wait() task.cancel(waiting)
    return status, resumed, closed, coroutine.status(waiting), coroutine.status(inner)`;
  expect(await lua.evalAllAsync(source)).toEqual(["suspended", false, true, "dead", "dead"]);
});

test("a rejection fails its task, and the call once the others have ended", async () => {
  const { lua, log } = meeting(2);
  const source = "task.spawn(function() note(meet('good')) end) task.spawn(meet, 'bad')";
  await expect(lua.evalAsync(source)).rejects.toThrow("refused");
  expect(log).toEqual(["good"]);
});

test("limits reach tasks that wait for ever", async () => {
  const { lua } = meeting(0);
  const limited = (source, limits) => lua.evalAsync(source, { limits }).catch(({ limit }) => limit);
  expect(await limited("task.spawn(never) never()", { timeMs: 20 })).toBe("timeMs");
  expect(await limited("while true do task.spawn(never) end", { memoryBytes: 1e6 })).toBe(
    "memoryBytes",
  );
});

test("two tasks that require a module from a promise run it once", async () => {
  const { lua, log } = meeting(0, { modules: async () => "note('ran') return {}" });
  await lua.evalAsync("for i = 1, 2 do task.spawn(function() require('m') note(i) end) end");
  expect(log).toEqual(["ran", 1, 2]);
});
