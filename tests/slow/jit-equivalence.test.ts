import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { findTests } from "../../src/conformance/index.js";
import { INTERNALS } from "../../src/embed/bridge.js";
import { Lua, LuaError } from "../../src/embed/index.js";
import { jit } from "../../src/jit/index.js";
import { randomProgram } from "../jit/programs.js";

const eager = jit.with({ eager: true });
const COUNT = Number(process.env.RANDOM_PROGRAMS ?? 30);

/** All that a host can see of a run, but for addresses. */
function observe(source, { suspends = false, ...options }) {
  const output = [];
  const lua = new Lua({ ...options, globals: { note: (text) => void output.push(text) } });
  lua[INTERNALS].machine.alwaysSuspend = suspends;
  try {
    lua.eval(source);
  } catch (error) {
    if (!(error instanceof LuaError)) throw error;
    output.push(error.message, error.traceback);
  }
  return { output: output.join("\n").replace(/0x[\da-f]+/g, ""), steps: lua.usage.steps };
}

describe.each(["lua", "lua54", "lua55", "lua51", "luau"])("in %s", (dialect) => {
  test("random programs give the same results, errors and steps with and without the JIT", () => {
    for (let seed = 1; seed <= COUNT; seed++) {
      const isLong = seed % 10 === 0;
      const source = randomProgram(seed, dialect, isLong ? 20_000 : 40);
      const expected = observe(source, { dialect });
      expect(expected.output, source).toContain("done");
      expect(observe(source, { dialect, jit: isLong ? jit : eager }), source).toEqual(expected);
      if (isLong) continue;
      const suspending = { dialect, suspends: true };
      expect(observe(source, { ...suspending, jit: eager }), source).toEqual(
        observe(source, suspending),
      );
    }
  });
});

test("the corpus takes the same steps, and meets the same errors, with and without the JIT", () => {
  const isRepeatable = (source) => !/random|os\.(clock|time)|task\.|collectgarbage/.test(source);
  const differing = findTests(["tests/conformance"]).filter(({ file }) => {
    const source = fs.readFileSync(file, "utf8");
    if (!isRepeatable(source)) return false;
    const dialect = /^-- dialect: (\w+)/.exec(source)?.[1] ?? (file.endsWith("u") ? "luau" : "lua");
    const options = { dialect, limits: { steps: 2e5 }, stdout() {}, stderr() {} };
    const [walked, compiled] = [undefined, eager].map((compiler) =>
      JSON.stringify(observe(source, { ...options, jit: compiler })),
    );
    return walked !== compiled;
  });
  expect(differing.map(({ file }) => file)).toEqual([]);
});

test.each([
  "return { LIST, (f(n - 1)) }",
  "return { (f(n - 1)), LIST, x = 1 }",
  "return (select(-1, LIST, (f(n - 1))))",
  "return (select(-1, LIST, f(n - 1)))",
  "local a = f(n - 1), LIST return a",
  "return (f(n - 1)), LIST",
])(
  "a long list costs the same with and without the JIT, however often it is suspended: %s",
  (body) => {
    const list = Array.from({ length: 60 }, (_, index) => index).join(", ");
    const source = `local function f(n) if n == 0 then return 0 end ${body.replace("LIST", list)} end
    for _ = 1, 20 do f(2000) end`;
    const { steps } = observe(source, {});
    expect(steps).toBeGreaterThan(50_000);
    for (const options of [{ jit }, { jit: eager }, { suspends: true }])
      expect(observe(source, options).steps).toBe(steps);
  },
);
