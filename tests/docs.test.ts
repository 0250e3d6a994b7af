import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { folderWith, moonwalk } from "./helpers.js";

const pages = [
  "README.md",
  "CONTRIBUTING.md",
  ...fs.readdirSync("docs").map((name) => `docs/${name}`),
].filter((name) => name.endsWith(".md"));

function samplesIn(page, languages) {
  const blocks = fs.readFileSync(page, "utf8").matchAll(/^```(\w+)\n([^]*?)^```/gm);
  return [...blocks]
    .map(([, language, code]) => ({ language, code }))
    .filter(({ language }) => languages.includes(language));
}

for (const page of pages) {
  const scripts = samplesIn(page, ["lua", "luau"]);
  if (scripts.length > 0) {
    test(`the Lua samples in ${page}`, () => {
      const files = scripts.map(({ language, code }, index) => [`${index}.${language}`, code]);
      expect(moonwalk(["test", folderWith(Object.fromEntries(files))]).stdout).toBe(
        `${scripts.length} passed, 0 failed, 0 skipped\n`,
      );
    });
  }

  // A comment after `console.log` says what it prints.
  samplesIn(page, ["js"]).forEach(({ code }, index) =>
    test(`JavaScript sample ${index + 1} in ${page}`, () => {
      const expected = [...code.matchAll(/console\.log.* \/\/ (.*)/g)].map(
        ([, text]) => `${text}\n`,
      );
      const output = execFileSync(process.execPath, ["--input-type=module", "-e", code], {
        encoding: "utf8",
      });
      expect(output).toBe(expected.join(""));
    }),
  );
}
