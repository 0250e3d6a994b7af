// What ordinary scripts cost, and that generated ones keep to their limits.
import fc from "fast-check";
import { expect, test } from "vitest";
import { LuaError } from "../../src/embed/index.js";
import { Lua } from "./engine.js";

const stepsOf = (source) => {
  const lua = new Lua({ globals: { host() {} } });
  lua.eval(source);
  return lua.usage.steps;
};

test.each([
  "x = x + 1 ",
  "_ = {} ",
  "repeat x = x + 1 until true ",
  "if x < 0 then x = 0 end ",
  "do goto a ::a:: end x = 1 ",
])("a long body of %j pays for its length", (statement) => {
  const loop = (length) => `local x = 0 for i = 1, 200 do ${statement.repeat(length)} end`;
  expect(stepsOf(loop(1))).toBe(201);
  expect(stepsOf(loop(5000))).toBeGreaterThan(10_000);
});

test("ordinary code takes a step for each call and each turn, however much it does in one", () => {
  const body = "local p = { x = i, y = i / 2 } t[i % 9] = p.x * p.y + #('a' .. i) ".repeat(2);
  expect(stepsOf(`local t = {} for i = 1, 1e5 do ${body} end`)).toBe(100_001);
});

test("generated scripts end within small limits, in a value or a LuaError, and change nothing under env", () => {
  const SIZES = ["0", "1", "100", "1e5", "2^31", "-1"];
  const { script } = fc.letrec((tie) => {
    const form = (template) =>
      fc
        .tuple(tie("value"), tie("value"), tie("block"), fc.constantFrom(...SIZES))
        .map(([a, b, block, size]) =>
          template.replace(/[ABKN]\b/g, (hole) => ({ A: a, B: b, K: block, N: size })[hole]),
        );
    // prettier-ignore
    const values = [
      "{ A, B }", "(A .. B)", "('ab'):rep(N)", "table.create(N, A)", "function(...) K end", "tostring(A)",
      "setmetatable({}, { __index = A, __gc = B, __tostring = B, __mode = 'kv', __len = B, __close = B })",
      "coroutine.wrap(function() K end)", "table.concat(A, B)", "(A)[B]", "host(A, B)", "load(A)",
      "string.gsub(A, '.-b', B)", "table.pack(table.unpack(A, 1, N))", "(A == B)", "require('Array')(A):clone()",
    ];
    // prettier-ignore
    const statements = [
      "x = A", "shared[#shared + 1] = A", "shared.name = A", "while true do K end", "for i = 1, N do K end",
      "pcall(function() K end)", "pcall(A, B)", "do local _ <close> = A K end", "task.defer(A, B)", "error(A)",
      "do return A end", "collectgarbage()", "pcall(table.sort, A, B)", "coroutine.yield(A)", "x = { x, A }",
      "xpcall(function() K end, function() K end)", "local function f() K f() end f()",
    ];
    const depth = { maxDepth: 3, depthIdentifier: "script" };
    return {
      value: fc.oneof(
        depth,
        fc.constantFrom("x", "shared", "'ab'", "1", "print"),
        ...values.map(form),
      ),
      block: fc.oneof(depth, fc.constant(""), ...statements.map(form)),
      script: fc
        .array(tie("block"), { minLength: 2, maxLength: 4 })
        .map((blocks) => blocks.join("\n")),
    };
  });
  const globals = { host: (value) => value, shared: { name: "kept" } };
  const lua = new Lua({
    globals,
    limits: { steps: 20_000, memoryBytes: 1e6 },
    stdout() {},
    stderr() {},
  });
  const ends = (source) => {
    try {
      lua.eval(source, { env: { x: "x" } });
    } catch (error) {
      expect([error instanceof LuaError, error.name]).toEqual([
        true,
        expect.not.stringContaining("Syntax"),
      ]);
    }
    expect(lua.evalAll("return shared, x")).toEqual([{ name: "kept" }, undefined]);
    expect(lua.usage.memoryBytes).toBeLessThan(50_000);
  };
  fc.assert(fc.property(script, ends), { seed: 14, numRuns: 500 });
});

test("a deep recursion pays for the expressions that it is nested in", () => {
  const recursion = (nesting) =>
    stepsOf(`local function f(n) return n > 0 and ${"(1 + ".repeat(nesting)}f(n - 1)${")".repeat(nesting)} or 0 end
      f(20000)`);
  expect(recursion(1)).toBe(20_002);
  expect(recursion(16)).toBeGreaterThan(150_000);
});
