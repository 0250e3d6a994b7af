/**
 * Runs the code blocks of every page, and checks what they say they print.
 *
 * - `lua` and `luau` blocks are conformance tests, with `-->` and `-- error:` comments.
 * - `js` blocks have a `// => text` comment for each line of output.
 * - `console` blocks are transcripts: each `$ command` is followed by its output.
 * - A block that is introduced as a file is run only through the blocks that use it.
 */
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith, moonwalk, shell } from "../helpers.js";
import { pages, type Block } from "./pages.js";

/** An app with these files, and with the package and Zod installed. */
function appWith(files: Block[]): string {
  const folder = folderWith(Object.fromEntries(files.map(({ file, code }) => [file, code])));
  fs.mkdirSync(path.join(folder, "node_modules"));
  fs.symlinkSync(process.cwd(), path.join(folder, "node_modules/moonwalk-lua"));
  fs.symlinkSync(path.resolve("node_modules/zod"), path.join(folder, "node_modules/zod"));
  return folder;
}

function checkLua({ language, code }: Block, cwd: string): void {
  fs.writeFileSync(path.join(cwd, `sample.${language}`), code);
  // With no expectation the harness would accept any output.
  if (!code.includes("-->")) fs.writeFileSync(path.join(cwd, "sample.out"), "");
  const { stdout } = moonwalk(["test", `sample.${language}`], { cwd });
  expect(stdout).toBe("1 passed, 0 failed, 0 skipped\n");
}

function checkJavaScript({ code }: Block, cwd: string): void {
  const expected = [...code.matchAll(/\/\/ => (.*\n)/g)].map(([, line]) => line).join("");
  const run = spawnSync(process.execPath, ["--input-type=module", "-e", code], {
    cwd,
    encoding: "utf8",
  });
  expect(run.stdout + run.stderr).toBe(expected);
  expect(run.status).toBe(0);
}

function checkTranscript({ code }: Block, cwd: string): void {
  const replayed = [...code.matchAll(/^\$ (.*)\n/gm)].map(([prompt, command]) => {
    const line = `exec 2>&1; ${command.replace(/^npx /, "")}`;
    return prompt + shell(line, { cwd, encoding: "utf8" }).stdout;
  });
  expect(replayed.join("")).toBe(code);
}

const CHECKS = { lua: checkLua, luau: checkLua, js: checkJavaScript, console: checkTranscript };

for (const { name, blocks } of pages) {
  const files = blocks.filter(({ file }) => file);
  const samples = blocks.filter(({ file, language }) => !file && language in CHECKS);
  if (files.length + samples.length === 0) continue;

  describe(name, () => {
    for (const sample of samples) {
      test(`the ${sample.language} block at line ${sample.line}`, () =>
        CHECKS[sample.language](sample, appWith(files)));
    }

    for (const script of files.filter(({ language }) => language in CHECKS)) {
      test(`another block uses ${script.file}`, () => {
        const [fileOrFolder] = script.file.split("/");
        const others = blocks.filter((block) => block !== script);
        expect(others.map(({ code }) => code).join("")).toContain(fileOrFolder);
      });
    }
  });
}
