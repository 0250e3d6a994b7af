import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { findTests } from "../../src/conformance/index.js";
import { jit } from "../../src/jit/index.js";
import { randomProgram } from "../jit/programs.js";
import { runHopping } from "../snapshot/hopping.js";

const eager = jit.with({ eager: true });
const COUNT = Number(process.env.RANDOM_PROGRAMS ?? 2);
const DIALECTS = ["lua", "lua54", "lua55", "lua51", "luau"];

/** The JIT of the instances that take turns. The last pair saves with it and restores without, and the reverse. */
const COMPILERS = [
  [undefined, undefined],
  [eager, eager],
  [eager, undefined],
];

describe.each(DIALECTS)("in %s", (dialect) => {
  test("random programs give the same results with a save at each yield", () => {
    let hops = 0;
    for (let seed = 1; seed <= COUNT; seed++) {
      const source = randomProgram(seed, dialect, 3);
      const { output } = runHopping(source, [{ dialect }]);
      expect(output, source).toContain("done");
      for (const compilers of COMPILERS) {
        const hosts = compilers.map((compiler) => ({ dialect, jit: compiler }));
        const hopped = runHopping(source, hosts);
        expect(hopped, source).toMatchObject({ output, refusals: [] });
        hops += hopped.hops;
      }
    }
    expect(hops).toBeGreaterThan(10 * COUNT);
  });
});

const corpus = findTests(["tests/conformance"])
  .map(({ file }) => [file, fs.readFileSync(file, "latin1")])
  .filter(([, source]) => !/randomseed\(\)|os\.(clock|time)|task\.|"count"/.test(source));

test.each(corpus)("%s gives the same results when it is saved and restored", (file, text) => {
  const source = Buffer.from(`math.randomseed(1) ${text}`, "latin1");
  const dialect = /^-- dialect: (\w+)/.exec(text)?.[1] ?? (file.endsWith("u") ? "luau" : "lua");
  const options = { dialect, io: true, debug: true, limits: { steps: 1e7 } };
  const { output } = runHopping(source, [options]);
  // The scripts for fast paths compile a great deal, which each restore would repeat.
  const hasCoroutines = text.includes("coroutine") && !file.includes("/fast-paths/");
  for (const compilers of hasCoroutines ? COMPILERS : COMPILERS.slice(-1)) {
    const hosts = compilers.map((compiler) => ({ ...options, jit: compiler }));
    const hopped = runHopping(source, hosts, { maxHops: hasCoroutines ? 200 : 10 });
    expect(hopped.output).toBe(output);
    // Only a library's callback may be refused.
    expect(hopped.refusals.filter((message) => !message.includes("suspended inside"))).toEqual([]);
    if (file.includes("/coroutines/")) expect(hopped.hops).toBeGreaterThan(0);
  }
});
