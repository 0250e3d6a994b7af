// `../slow/runaways.test.ts` gives them more steps, a small heap and the JIT.
import { expect, test } from "vitest";
import { prepare, RUNAWAYS } from "../../bench/runaways.js";
import { compiles } from "./engine.js";

test.skipIf(compiles).each(RUNAWAYS)("%s is stopped by a limit", (name) => {
  const { run } = prepare(name, { steps: 5e4, memoryBytes: 8e6 });
  expect(run).toThrow(/^(step|memory) limit exceeded$/);
});
