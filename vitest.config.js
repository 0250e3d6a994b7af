import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

/** The runaways try each engine by themselves. */
const LIMITS = "tests/sandbox/!(runaways).test.ts";

/** `tests/sandbox/engine.ts` reads `engine`. */
const project = (name, files, engine) => ({
  extends: true,
  test: { name, include: [files], provide: { engine } },
});

export default defineConfig({
  // The tests of `src/` run Chevrotain as it is shipped, on the stand-in for lodash.
  resolve: {
    alias: { "lodash-es": fileURLToPath(new URL("scripts/lodash-subset.js", import.meta.url)) },
  },
  test: {
    server: { deps: { inline: [/chevrotain/] } },
    projects: [
      project("all", "tests/**/*.test.{js,ts}", { compiles: false, suspends: false }),
      project("compiled", LIMITS, { compiles: true, suspends: false }),
      project("compiled, suspending", LIMITS, { compiles: true, suspends: true }),
    ],
    // Vitest would leave a core idle, which on two cores is half the machine.
    maxWorkers: "100%",
    testTimeout: 120_000,
    // Loading Chevrotain unbundled takes half a second, so the files of a worker share it.
    isolate: false,
  },
});
