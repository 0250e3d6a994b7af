import { defineConfig } from "vitest/config";

const ALL = ["tests/**/*.test.{js,ts}"];
const SLOW = ["tests/slow/**/*.test.ts"];
const LIMITS = ["tests/sandbox/*.test.ts"];
const PAYING = [...LIMITS, "tests/slow/proportion.test.ts"];

/** `tests/sandbox/engine.ts` reads `engine`. */
const project = (name, files, engine = { compiles: false, suspends: false }) => ({
  extends: true,
  test: { name, ...files, provide: { engine } },
});

// A developer's own Lua settings would change what the command does. Extra certificates slow each start of Node.
for (const name of Object.keys(process.env))
  if (/^(LUA_(INIT|PATH|CPATH)|NODE_EXTRA_CA_CERTS)/.test(name)) delete process.env[name];

export default defineConfig({
  test: {
    // `npm test` runs the first, and `npm run test:all` runs them all.
    projects: [
      project("quick", { include: ALL, exclude: SLOW }),
      project("slow", { include: SLOW }),
      project("compiled", { include: PAYING }, { compiles: true, suspends: false }),
      project("compiled, suspending", { include: LIMITS }, { compiles: true, suspends: true }),
    ],
    reporters: ["default", "./tests/skip-reporter.js"],
    // Vitest would leave a core idle, which on two cores is half the machine.
    maxWorkers: "100%",
    testTimeout: 120_000,
    // The files of a worker share the modules that they load, which saves time.
    isolate: false,
  },
});
