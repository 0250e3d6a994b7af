/** A text file reads the same however an editor, or PowerShell, has saved it. */
import { describe, expect, test } from "vitest";
import { folderWith, moonwalk } from "./helpers.js";

const utf16 = (text: string) => Buffer.from(text.replaceAll("\n", "\r\n"), "utf16le");

const SAVERS = {
  "UTF-8 with a mark": (text: string) => `\ufeff${text}`,
  "UTF-16, as PowerShell writes it": (text: string) => utf16(`\ufeff${text}`),
  "UTF-16 without a mark": utf16,
  "big-endian UTF-16": (text: string) => utf16(`\ufeff${text}`).swap16(),
};

const PASSED = "1 passed, 0 failed, 0 skipped\n";

describe.each(Object.entries(SAVERS))("%s", (_, save) => {
  function outputOf(args: string[], files: Record<string, string>): string {
    const saved = Object.entries(files).map(([name, text]) => [name, save(text)]);
    const { stdout, stderr } = moonwalk(args, { cwd: folderWith(Object.fromEntries(saved)) });
    return stdout + stderr;
  }

  test("a manifest, and a file of its suite", () => {
    const files = [{ name: "é.lua", skips: [{ lines: [2, 2], reason: "it fails" }] }];
    const output = outputOf(["test", "--suite", "suite.json", "--root", "."], {
      "suite.json": JSON.stringify({ version: 1, prelude: "word = 'é'", files }, undefined, 2),
      "é.lua": "assert(word == 'é' and #word == 2)\nerror('skipped')\nassert(word)\n",
    });
    expect(output).toBe(`0 of 1 files passed whole; 1 of 3 lines skipped\n${PASSED}`);
  });

  test("a script and its .out file", () => {
    const files = { "a.lua": "print('one')\nprint('é')\n", "a.out": "one\né\n" };
    expect(outputOf(["test"], files)).toBe(PASSED);
  });

  test.each([
    [".luaurc", '{ "aliases": { "it": "./é" } }\n'],
    [".config.luau", 'return { luau = { aliases = { it = "./é" } } }\n'],
  ])("%s", (name, text) => {
    const files = { [name]: text, "é.luau": "return 42", "main.luau": "print(require('@it'))" };
    expect(outputOf(["main.luau"], files)).toBe("42\n");
  });
});

test("a .out file may hold bytes that only look like UTF-16", () => {
  const cwd = folderWith({ "a.lua": String.raw`io.write("a\0b\0")`, "a.out": "a\0b\0" });
  expect(moonwalk(["test"], { cwd }).stdout).toBe(PASSED);
});

test("a manifest that is missing is named", () => {
  const { stderr } = moonwalk(["test", "--suite", "é.json", "--root", "."]);
  expect(stderr).toBe("moonwalk: cannot open é.json: No such file or directory\n");
});
