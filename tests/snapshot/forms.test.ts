import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { internalsOf } from "../../src/embed/scope.js";
import { Lua } from "../../src/embed/index.js";
import { jit } from "../../src/jit/index.js";
import { restore, save } from "../../src/snapshot/index.js";
import { shapeOf } from "../../src/snapshot/node-shapes.js";
import { coverage } from "../../src/tools/index.js";
import { randomProgram } from "../jit/programs.js";
import { suspendingScript } from "./forms.js";
import { runHopping } from "./hopping.js";

const DIALECTS = ["lua", "lua54", "lua55", "lua51", "luau"];
const eager = jit.with({ eager: true });

function suspended(dialect, options) {
  const lua = new Lua({ dialect, debug: true, ...options });
  lua.eval(suspendingScript(dialect), { name: "forms" });
  return lua;
}

function expectToFinish(lua, bytes) {
  restore(lua, bytes);
  const [count, wrong] = lua.eval("return { finish() }");
  expect(wrong).toBe("");
  expect(count).toBeGreaterThan(150);
}

describe.each(DIALECTS)("in %s, a coroutine goes on from each form of syntax", (dialect) => {
  const options = { dialect, debug: true };

  test.each([
    ["without the JIT", undefined, undefined],
    ["saved with the JIT", eager, undefined],
    ["restored with the JIT", undefined, eager],
  ])("%s", (_, saving, restoring) => {
    const bytes = save(suspended(dialect, { jit: saving }));
    expectToFinish(new Lua({ ...options, jit: restoring }), bytes);
  });

  test("saved or restored under coverage", () => {
    const [saving, restoring] = [new Lua(options), new Lua(options)];
    for (const lua of [saving, restoring]) coverage(lua);
    saving.eval(suspendingScript(dialect), { name: "forms" });
    expectToFinish(restoring, save(saving));
  });

  test("saved again without having run, to the same bytes", () => {
    const bytes = save(suspended(dialect));
    const lua = new Lua(options);
    restore(lua, bytes);
    expect(Buffer.from(save(lua)).equals(bytes)).toBe(true);
  });

  // Each is `save(suspended(dialect))` of the release that brought its version. Never write one again.
  test("in a file of version 1", () => {
    const file = `tests/fixtures/snapshots/version-1.${dialect}.snapshot`;
    expectToFinish(new Lua(options), fs.readFileSync(file));
  });

  test("and from each yield of a random program", () => {
    const source = randomProgram(1, dialect, 0);
    const { output } = runHopping(source, [{ dialect }]);
    const hopped = runHopping(source, [{ dialect }, { dialect, jit: eager }], { maxHops: 20 });
    expect(hopped).toMatchObject({ output, refusals: [] });
    expect(hopped.hops).toBeGreaterThan(0);
  });
});

describe("a new class of node", () => {
  // Only watched code has probes, and they hold nothing that is saved.
  const modules = import.meta.glob(
    [
      "../../src/interpreter/nodes/*.ts",
      "../../src/interpreter/control/actions.ts",
      "!**/probed.ts",
    ],
    { eager: true },
  );
  const classesWith = (...methods) =>
    Object.values(modules)
      .flatMap(Object.values)
      .filter((type) => methods.some((method) => type?.prototype?.[method]));

  test("must have a shape", () => {
    const nodes = classesWith("evaluate", "execute");
    expect(nodes.length).toBeGreaterThan(50);
    expect(nodes.filter(({ prototype }) => !shapeOf(Object.create(prototype)))).toEqual([]);
  });

  test("must be among the forms, if it can wait", () => {
    const seen = new Set();
    for (const dialect of DIALECTS) {
      const [, realm] = internalsOf(suspended(dialect));
      for (const thread of realm.globals.get("threads").array)
        for (let next = thread.continuation; next; next = next.next) seen.add(next.node.resume);
    }
    // A backward `goto` waits only for the host, which is not between calls.
    const unseen = classesWith("resume").filter(({ prototype }) => !seen.has(prototype.resume));
    expect(unseen.map(({ name }) => name)).toEqual(["BackwardGoto"]);
  });
});
