// Steps and memory depend on the instance alone, and a switch between scopes is paid for.
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { Lua } from "./engine.js";

const NAMES = Array.from({ length: 40 }, (_, index) => `independent${index}`);

function usageOf(source, options = {}) {
  const lua = new Lua({ limits: { memoryBytes: 1e8 } });
  lua.eval(source, options);
  return [lua.usage.steps, lua.usage.memoryBytes];
}

test.each([
  ["in source", `local t = {} ${NAMES.map((name) => `t.${name} = 1`).join(" ")}`, []],
  ["in a constructor", `return { ${NAMES.map((name) => `${name} = 1`).join(", ")} }`, []],
  ["from the host", "return 1", [Object.fromEntries(NAMES.map((name) => [name, 1]))]],
])("tables cost the same after another instance has had their names %s", (_, other, args) => {
  const filling = `keep = {} for i = 1, 500 do
    local t = {} for k = 0, 39 do t["independent" .. k] = 1 end keep[i] = t end`;
  const before = usageOf(filling);
  new Lua().eval(other, { args });
  expect(usageOf(filling)).toEqual(before);
});

test("what another instance has compiled does not bring a collection forward", () => {
  const source = `local weak = setmetatable({ {} }, { __mode = "v" })
    for turn = 1, math.huge do local _ = {} if weak[1] == nil then return turn end end`;
  const [a, b, other] = [new Lua(), new Lua(), new Lua()];
  const alone = a.eval(source);
  other.compile(`return { ${"1, ".repeat(2000)} }`);
  expect(b.eval(source)).toBe(alone);
});

test("a scope pays at each call for the shared tables that it has changed", () => {
  const lua = new Lua();
  lua.eval("records = {} for i = 1, 20000 do records[i] = { n = 0 } end");
  const [busy, idle] = [lua.scope(), lua.scope()];
  busy.eval("for _, record in records do record.n = 1 end");
  for (const scope of [idle, busy, idle]) scope.eval("return");
  expect(busy.usage.steps).toBeGreaterThan(500);
  expect(idle.usage.steps).toBe(1);
});

test.each([
  ["before", 'mock.timers.enable(); const { Lua } = await import("moonwalk-lua");'],
  ["after", 'const { Lua } = await import("moonwalk-lua"); mock.timers.enable();'],
])("a long evalAsync ends with fake timers that start %s the import", (_, setUp) => {
  const program = `import { mock } from "node:test"; ${setUp}
    console.log(await new Lua().evalAsync("local n = 0 for i = 1, 5e6 do n += 1 end return n"));`;
  const args = ["--no-warnings", "--input-type=module", "-e", program];
  expect(spawnSync(process.execPath, args, { encoding: "utf8" }).stdout).toBe("5000000\n");
});
