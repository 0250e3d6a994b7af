import { afterAll, beforeAll, describe, test, vi } from "vitest";
import { defineTests } from "../../src/conformance/index.js";

describe.each([
  ["suspending at every call", { alwaysSuspend: true }],
  ["compiled at once", { alwaysCompile: true }],
  ["compiled at once and suspending", { alwaysCompile: true, alwaysSuspend: true }],
])("the corpus, %s", (_, mode) =>
  defineTests(test.concurrent, ["tests/conformance"], { timeout: 100_000, ...mode }),
);

describe("the corpus, under a line hook", () => {
  const hook = `if debug.sethook then debug.sethook(function() end, "l") end`;
  beforeAll(() => void vi.stubEnv("LUA_INIT", hook));
  afterAll(() => void vi.unstubAllEnvs());
  defineTests(test.concurrent, ["tests/conformance"], { timeout: 100_000 });
});
