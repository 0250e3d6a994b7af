import { describe, test } from "vitest";
import { defineTests } from "../../src/conformance/index.js";

describe.each([
  ["suspending at every call", { alwaysSuspend: true }],
  ["compiled at once", { alwaysCompile: true }],
  ["compiled at once and suspending", { alwaysCompile: true, alwaysSuspend: true }],
])("the corpus, %s", (_, mode) =>
  defineTests(test.concurrent, ["tests/conformance"], { timeout: 100_000, ...mode }),
);
