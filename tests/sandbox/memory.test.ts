// Memory belongs to the instance, however short the calls are.
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { compiles, Lua, suspends } from "./engine.js";

function attempt(action) {
  try {
    action();
    return "passed";
  } catch (error) {
    return error.limit;
  }
}

test.skipIf(suspends).each([
  ["return function() end", "{}"],
  ["setmetatable({}, { __gc = function() end })", "{}"],
  ["return setmetatable({}, { __gc = function() end })", "{}"],
  ["W = W or setmetatable({}, { __mode = 'k' }) W[{}] = {}", "{}"],
  ["host(function() end)", "{}"],
  ["return coroutine.create(print)", "{}"],
  ["setmetatable({}, { __gc = print }) host(print) return function() end", "{ env: {} }"],
])("many calls of %s with %s keep memory flat", (source, options) => {
  const program = `const { Lua } = require("moonwalk-lua");
    const jit = ${compiles} ? require("moonwalk-lua/jit").jit.with({ eager: true }) : undefined;
    const lua = new Lua({ jit, globals: { host() {} }, limits: { memoryBytes: 8e6 } });
    const source = ${JSON.stringify(source)};
    // The JIT takes long over each new chunk.
    const script = jit ? lua.compile(source) : { run: (options) => lua.eval(source, options) };
    const used = (count) => {
      for (let turn = 0; turn < count; turn++) script.run(${options});
      gc();
      return process.memoryUsage().heapUsed;
    };
    const before = used(10000);
    console.log(used(30000) - before);`;
  const { stdout, stderr } = spawnSync(process.execPath, ["--expose-gc", "-e", program], {
    encoding: "utf8",
  });
  expect([stderr, Number(stdout) < 4e6]).toEqual(["", true]);
});

test.each([
  ["a table", "S = {}", "for j = 1, 100 do S[#S + 1] = {} end", "S = nil"],
  ["a global", "", "S = { S, {}, {}, {}, {}, {}, {}, {}, {} }", "S = nil"],
  ["an upvalue", "local s function f(v) s = v and { s, v } end", "f(('x'):rep(1000))", "f()"],
  [
    "a coroutine",
    "f = coroutine.wrap(function() local s while true do s = { s, coroutine.yield() } end end)",
    "f(('x'):rep(1000))",
    "f = nil",
  ],
])("short calls that add to %s meet the limit, and can be undone", (_, setup, source, undo) => {
  const lua = new Lua({ limits: { memoryBytes: 1e6 } });
  lua.eval(setup);
  const script = lua.compile(source);
  const endings = new Set(Array.from({ length: 4000 }, () => attempt(() => script.run())));
  expect([...endings]).toEqual(["passed", "memoryBytes"]);
  expect(lua.usage.memoryBytes).toBeLessThan(1.7e6);
  expect(lua.eval("local t = {} t.n = 2 return t.n")).toBe(2);
  lua.eval(undo);
  expect(lua.eval("S = ('x'):rep(5e5) return #S")).toBe(5e5);
});

test("a value that the host holds is not finalized", () => {
  const lua = new Lua();
  const source = "return setmetatable({}, { __gc = function() finalized = true end })";
  const handles = Array.from({ length: 3000 }, () => lua.eval(source));
  expect([lua.eval("collectgarbage() return finalized"), handles.length]).toEqual([
    undefined,
    3000,
  ]);
});

test("a result is held to the limit as it is converted", () => {
  const lua = new Lua({ limits: { memoryBytes: 4e6 } });
  expect(attempt(() => lua.eval("return table.create(20, ('é'):rep(5e5))"))).toBe("memoryBytes");
  expect(lua.eval("return table.create(20, ('e'):rep(5e5))")).toHaveLength(20);
});
