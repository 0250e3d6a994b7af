import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.{js,ts}"],
    testTimeout: 120_000,
    // Loading Chevrotain unbundled takes half a second, so the files of a worker share it.
    isolate: false,
  },
});
