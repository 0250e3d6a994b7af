import { expect, test } from "vitest";
import { defineTests } from "../src/conformance/index.js";
import { folderWith, moonwalk } from "./helpers.js";

test.each([
  ["print(1) --> 2", "wrong output"],
  ["--> 1", "missing output"],
  ["print(1) --> 1\nprint(2)", "extra output"],
  ["error('x')\n-- error: x", "instead of line 2"],
  ["error('x') -- error: a.lua", "wrong error"],
  ["print() -- error: x", "no error"],
  ["error('x')", "unexpected error"],
])("%j fails with %s", (script, message) => {
  const { status, stdout } = moonwalk(["test", folderWith({ "a.lua": script })]);
  expect([status, stdout]).toEqual([1, expect.stringContaining(message)]);
});

test("a hang fails, and so does finding nothing", () => {
  expect(
    moonwalk(["test", "--timeout", "500", folderWith({ "a.lua": "while true do end" })]).stdout,
  ).toContain("timed out");
  expect(moonwalk(["test", folderWith({})]).status).toBe(1);
});

test("reports are well-formed whatever a script prints", () => {
  const folder = folderWith({ "a.lua": 'print("<\\0\\255&") --> x' });
  expect(moonwalk(["test", "--reporter", "junit", folder]).stdout).toContain("&#60;\\0\ufffd&#38;");
  expect(JSON.parse(moonwalk(["test", "--reporter", "json", folder]).stdout).summary.failed).toBe(
    1,
  );
  expect(moonwalk(["test", "--reporter", "tap", folder]).stdout).toMatch(
    /^TAP version 13\n1\.\.1\nnot ok 1/,
  );
});

test("a manifest skips lines, and a needless skip is found", () => {
  const skips = [1, 2].map((line) => ({ lines: [line, line], reason: "test" }));
  const cwd = folderWith({
    "root/a.lua": "error()\nx = 1",
    "suite.json": JSON.stringify({ version: 1, files: [{ name: "a.lua", skips }] }),
  });
  const args = ["test", "--suite", "suite.json", "--root", "root"];
  expect(moonwalk(args, { cwd }).stdout).toContain("2 of 2 lines skipped\n1 passed");
  expect(moonwalk([...args, "--check-skips"], { cwd }).stdout).toContain(
    "lines 2-2 is no longer needed",
  );
});

test("a skipped file is registered as skipped", () => {
  const folder = folderWith({ "a.lua": "-- skip: later\nerror()", "b.lua": "" });
  const registered = [];
  const register = (kind) => (file) => registered.push(`${kind} ${file.slice(-5)}`);
  defineTests(Object.assign(register("run"), { skip: register("skip") }), [folder]);
  expect(registered).toEqual(["skip a.lua", "run b.lua"]);
});
