import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  // The tests of `src/` run Chevrotain as it is shipped, on the stand-in for lodash.
  resolve: {
    alias: { "lodash-es": fileURLToPath(new URL("scripts/lodash-subset.js", import.meta.url)) },
  },
  test: {
    server: { deps: { inline: [/chevrotain/] } },
    include: ["tests/**/*.test.{js,ts}"],
    // Vitest would leave a core idle, which on two cores is half the machine.
    maxWorkers: "100%",
    testTimeout: 120_000,
    // Loading Chevrotain unbundled takes half a second, so the files of a worker share it.
    isolate: false,
  },
});
