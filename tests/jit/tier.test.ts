import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { Lua } from "../../src/embed/index.js";
import { jit } from "../../src/jit/index.js";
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

test("no name or string of the script goes into the generated code", () => {
  const { lua, printed } = watched({ eager: true });
  expect(lua.eval(`local t = { secret = "}; secret(" } return t.secret`, { name: "x" })).toBe(
    "}; secret(",
  );
  expect(printed.length).toBeGreaterThan(0);
  expect(printed.join("")).not.toContain("secret");
});

test("the option takes nothing but the tier", () => {
  expect(() => new Lua({ jit: true })).toThrow(/moonwalk-lua\/jit/);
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
