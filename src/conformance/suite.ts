/** Running an outside suite. Each file runs in a copy of its folder, with skipped lines blanked. */
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { DEFAULT_DIALECT } from "../interpreter/dialects/dialects.js";
import { readTextFile } from "../node/source-file.js";
import { passesFilter, resultOf, testCase } from "./cases.js";
import type { TestCase, TestOptions, TestResult } from "./cases.js";
import { execute } from "./execution.js";
import { readManifest, type Entry, type Manifest, type Skip } from "./manifest.js";
import { compare, judge } from "./verdict.js";

/** For `findSuiteTests`. With `against`, a file must both succeed and agree with the other Lua. */
export interface SuiteOptions extends TestOptions {
  /** Also runs each file without each of its skips, and fails if a skip is not needed. */
  checkSkips?: boolean | undefined;
}

/** How LCOV starts to name a file in this folder. */
const sourceLine = (folder: string) => `SF:${fs.realpathSync.native(folder)}`;

async function runEntry(
  { dialect, prelude: commonPrelude }: Manifest,
  { name, prelude = commonPrelude, skips = [] }: Entry,
  root: string,
  options: SuiteOptions,
): Promise<TestResult> {
  const source = readTextFile(path.join(root, name));
  const lines = source.split("\n");
  const isSkipped = (applied: Skip[], index: number) =>
    applied.some(({ lines: [from, to] }) => index + 1 >= from && index < to);
  const { onCoverage } = options;
  const runCopy = async (applied: Skip[], command: string | undefined) => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "moonwalk-suite-"));
    try {
      fs.cpSync(root, folder, { recursive: true, dereference: true });
      fs.rmSync(path.join(folder, name));
      fs.writeFileSync(
        path.join(folder, name),
        lines.map((text, index) => (isSkipped(applied, index) ? "" : text)).join("\n"),
        "latin1",
      );
      const job = {
        file: name,
        dialect: dialect ?? options.dialect ?? DEFAULT_DIALECT.name,
        prelude,
        folder,
        pipesInput: true,
        timeoutMs: options.timeout ?? 300_000,
        alwaysSuspend: options.alwaysSuspend,
        alwaysCompile: options.alwaysCompile,
        onCoverage:
          onCoverage &&
          ((lcov: string) =>
            onCoverage(lcov.replaceAll(sourceLine(folder), () => sourceLine(root)))),
      };
      return await execute(job, command);
    } finally {
      // Windows keeps a folder for a moment after a process in it was killed.
      fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    }
  };
  const attempt = async (applied: Skip[]) => {
    const run = await runCopy(applied, options.runner);
    const failure = judge(run);
    if (failure || options.against === undefined) return failure;
    return compare(await runCopy(applied, options.against), run);
  };
  let problem = await attempt(skips);
  for (const skip of options.checkSkips ? skips : []) {
    if (problem || (await attempt(skips.filter((other) => other !== skip)))) continue;
    problem = {
      message: `the skip of lines ${skip.lines.join("-")} is no longer needed`,
      line: skip.lines[0],
    };
  }
  return {
    ...resultOf(name, source, problem),
    lineCount: lines.length - Number(lines.at(-1) === ""),
    skippedLines: lines.filter((_, index) => isSkipped(skips, index)).length,
  };
}

/** One case for each file of a manifest. The suite in `root` is not changed. */
export function findSuiteTests(
  manifestFile: string,
  root: string,
  options: SuiteOptions = {},
): TestCase[] {
  const manifest = readManifest(manifestFile);
  return manifest.files
    .filter(({ name }) => passesFilter(name, options))
    .map((entry) => testCase(entry.name, () => runEntry(manifest, entry, root, options)));
}
