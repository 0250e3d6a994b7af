import { dialectOf } from "../interpreter/dialects/dialects.js";
import { decoded, readBytes, readSourceFile } from "../node/source-file.js";
import { isFile, sourceFilesAt } from "../node/source-tree.js";
import { toText } from "../runtime/strings.js";
import { passesFilter, resultOf, testCase } from "./cases.js";
import type { TestCase, TestOptions, TestResult } from "./cases.js";
import { execute } from "./execution.js";
import { expectationsOf } from "./expectations.js";
import { compare, judge } from "./verdict.js";

async function runFile(file: string, options: TestOptions): Promise<TestResult> {
  const source = readSourceFile(file);
  const expectations = expectationsOf(source);
  if (expectations.skip !== undefined)
    return { file, status: "skipped", message: toText(expectations.skip) };
  const dialect = expectations.dialect ?? options.dialect ?? dialectOf(file, source);
  const job = {
    file,
    dialect,
    timeoutMs: options.timeout ?? 10_000,
    alwaysSuspend: options.alwaysSuspend,
    alwaysCompile: options.alwaysCompile,
    onCoverage: options.onCoverage,
  };
  const run = await execute(job, options.runner);
  if (options.against !== undefined)
    return resultOf(file, source, compare(await execute(job, options.against), run));
  const outputFile = file.replace(/(\.luau?)?$/, ".out");
  if (isFile(outputFile)) {
    const bytes = readBytes(outputFile);
    // Compare the raw bytes first, since a script may itself write what looks like UTF-16.
    expectations.outputFile = bytes === run.output ? bytes : decoded(bytes);
  }
  return resultOf(file, source, judge(run, expectations));
}

/** One case for each script in these files and folders. Each runs in a process of its own. */
export function findTests(paths: readonly string[], options: TestOptions = {}): TestCase[] {
  return sourceFilesAt(paths)
    .filter((file) => passesFilter(file, options))
    .map((file) => testCase(file, () => runFile(file, options)));
}
