import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { defineTests, findTests } from "../src/conformance/index.js";
import { moonwalk } from "./helpers.js";

const timeout = 100_000;

describe("the corpus", () =>
  defineTests(test.concurrent, ["tests/conformance", "examples", "playground/examples"], {
    timeout,
  }));

test("plain 5.4 means the same in the default dialect", () => {
  const plain = findTests(["tests/conformance"]).filter(
    ({ file }) =>
      !file.includes("/refusals/") && fs.readFileSync(file, "utf8").startsWith("-- dialect: lua54"),
  );
  const { stdout } = moonwalk([
    "test",
    "--timeout",
    `${timeout}`,
    "--runner",
    `"${process.execPath}" bin/moonwalk.js`,
    ...plain.map(({ file }) => file),
  ]);
  expect(stdout).toBe(`${plain.length} passed, 0 failed, 0 skipped\n`);
});
