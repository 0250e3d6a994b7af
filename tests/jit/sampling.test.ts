import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { Lua } from "../../src/embed/index.js";
import { jit } from "../../src/jit/index.js";
import { CodeWriter } from "../../src/jit/writer.js";
import { Lua as NodeLua } from "../../src/node/index.js";
import { BIN, moonwalk } from "../helpers.js";

const HOT = "local sum = 0 for i = 1, 3e7 do sum = sum + i % 7 end print(sum)";
const SUM = "89999997\n";

function watched(settings = {}) {
  const printed = [];
  const lua = new Lua({ jit: jit.with({ ...settings, print: (text) => printed.push(text) }) });
  return { lua, printed };
}

test("cold code stays with the tree-walker, and hot code is compiled", () => {
  const { lua, printed } = watched();
  lua.eval("function fib(n) return n < 2 and n or fib(n - 1) + fib(n - 2) end");
  expect(lua.eval("return fib(10)")).toBe(55);
  expect(printed).toEqual([]);
  expect(lua.eval("return fib(27)")).toBe(196418);
  expect(printed).toEqual([expect.stringMatching(/^\/\/ The function at .*:1\n/)]);
});

test("a loop is compiled while it runs, and again when its numbers change", () => {
  const { lua, printed } = watched();
  const source = "local x = 0 for i = 1, 2e6 do x = x + 1 if i == 1e6 then x = x / 2 end end";
  expect(lua.eval(`${source} return tostring(x)`)).toBe("1500000.0");
  expect(printed.filter((text) => text.startsWith("// The loop"))).toHaveLength(2);
});

test("a long loop is compiled by itself, and a short one with its function", () => {
  const kindsFor = (calls, turns) => {
    const { lua, printed } = watched();
    lua.eval(`local function sum(n) local s = 0 for i = 1, n do s = s + i end return s end
      for i = 1, ${calls} do sum(${turns}) end`);
    return printed.flatMap((text) => /^\/\/ The (\w+) at .*:1\n/.exec(text)?.[1] ?? []);
  };
  expect(kindsFor(1e3, 1e3)).toEqual(["loop"]);
  expect(kindsFor(2e5, 4)).toEqual(["function"]);
});

test("a compiled loop takes variables of another kind, and leaves alone those it does not use", () => {
  const source = `local function hash(seed, other)
      for i = 1, 1e5 do seed = seed and (seed ~ seed >> 3) * 0x100000001B3 end
      return tostring(seed) .. other
    end
    return hash(1, "a") .. hash(0x9E3779B97F4A7C15, "b") .. hash(nil, 2.0) .. hash(3.0, 1)`;
  const { lua, printed } = watched();
  expect(lua.eval(source)).toBe(new Lua().eval(source));
  expect(printed.length).toBeGreaterThan(1);
});

test("a variable is up to date for a __close that follows a return from a compiled loop", () => {
  const source = `local sum, seen = 0, {}
    local _ <close> = setmetatable({}, { __close = function() seen.sum = select(2, debug.getlocal(2, 1)) end })
    for i = 1, 1e6 do sum = sum + 1 if i == 5e5 then return seen end end`;
  expect(new NodeLua({ jit }).eval(source)).toEqual({ sum: 5e5 });
});

test("the collector runs at the same moments with and without the JIT", () => {
  const source = `local finalized, count = 0, coroutine.wrap(function()
      for i = 1, math.huge do coroutine.yield(type(i):sub(1, 1) .. i) end
    end)
    local events = { __gc = function() finalized = finalized + 1 end }
    for i = 1, 1e5 do setmetatable({ count() }, events) end
    return finalized`;
  const [walked, ...compiled] = [undefined, jit, jit.with({ eager: true })].map((compiler) => {
    const lua = new Lua({ jit: compiler });
    return [lua.eval(source), lua.usage.steps];
  });
  expect(walked[0]).toBeGreaterThan(0);
  expect(compiled).toEqual([walked, walked]);
});

test("a function that the host calls often is compiled, however short each call is", () => {
  const { lua, printed } = watched();
  const add = lua.eval("return function(a, b) return a + b end");
  for (let turn = 0; turn < 1e5; turn++) add(turn, 1);
  expect(printed).toHaveLength(1);
});

test("no name or string of the script goes into the generated code", () => {
  const { lua, printed } = watched({ eager: true });
  expect(lua.eval(`local t = { secret = "}; secret(" } return t.secret`, { name: "x" })).toBe(
    "}; secret(",
  );
  expect(printed.length).toBeGreaterThan(0);
  expect(printed.join("")).not.toContain("secret");
});

test("the option takes nothing but the JIT", () => {
  expect(() => new Lua({ jit: true })).toThrow(/moonwalk-lua\/jit/);
});

test("its settings are checked", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  expect(() => jit.with({ print: true })).toThrow("'print' must be a function");
  expect(() => jit.with(3)).toThrow("must be an object");
  jit.with({ eagre: true });
  expect(warn.mock.calls).toEqual([[expect.stringContaining("did you mean 'eager'?")]]);
});

test.each([
  [[], true],
  [["--no-jit"], false],
  [["--sandbox"], false],
])("the command with %j compiles: %s", (flags, compiles) => {
  const { stdout, stderr } = moonwalk([...flags, "--print-jit", "-e", HOT]);
  expect([stdout, stderr.startsWith("// The loop at (command line):1")]).toEqual([SUM, compiles]);
});

test("where code generation is forbidden, the tree-walker goes on without a word", () => {
  const args = ["--disallow-code-generation-from-strings", BIN, "--print-jit", "-e", HOT];
  expect(spawnSync(process.execPath, args, { encoding: "utf8" })).toMatchObject({
    status: 0,
    stdout: SUM,
    stderr: "",
  });
});

test("code that takes too much effort to compile stays with the tree-walker", () => {
  const { lua, printed } = watched({ eager: true });
  const source = fs.readFileSync("bench/runaways/jit-huge-exits.lua");
  expect(() => lua.eval(source, { limits: { steps: 1e5 } })).toThrow("step limit exceeded");
  expect(Math.max(...printed.map(({ length }) => length))).toBeLessThan(1e5);
});

test("a bug of the generator is reported, and the script goes on", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  vi.spyOn(CodeWriter.prototype, "line").mockImplementation(() => {
    throw new TypeError("a bug");
  });
  onTestFinished(() => vi.restoreAllMocks());
  const source = "local sum = 0 for i = 1, 1e6 do sum = sum + 1 end return sum";
  const report = expect.stringMatching(/the JIT failed on the loop at .*:1, .*TypeError: a bug/);
  const { lua, printed } = watched();
  expect([lua.eval(source), printed]).toEqual([1e6, [report]]);
  expect([new Lua({ jit }).eval(source), warn.mock.calls]).toEqual([1e6, [[report]]]);
  expect(() => watched({ eager: true }).lua.eval(source)).toThrow("a bug");
});

test("an error in the print callback reaches the host", () => {
  const print = () => {
    throw new Error("no room");
  };
  const lua = new Lua({ jit: jit.with({ print }) });
  expect(() => lua.eval("for i = 1, 1e6 do end")).toThrow("no room");
});
