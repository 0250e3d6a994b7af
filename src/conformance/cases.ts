import type { DialectName } from "../lexer/dialect-name.js";
import { Lines } from "../lexer/lines.js";
import { dialectOf, isFile, readSourceFile, sourceFilesAt } from "../node/source-file.js";
import { Fault } from "../runtime/fault.js";
import { toText } from "../runtime/strings.js";
import fs from "node:fs";
import { execute } from "./execution.js";
import { expectationsOf, type Expectations } from "./expectations.js";
import { compare, expectedLines, judge, type Problem } from "./verdict.js";

/** How to choose and run test files. */
export interface TestOptions {
  /** Only the files whose path contains this. */
  filter?: string;
  /** For the files that name none. */
  dialect?: DialectName;
  /** In milliseconds, for each file. */
  timeout?: number;
  /** A shell command to compare with, in place of the expectations. */
  against?: string;
  /** A shell command to run the files on, in place of Moonwalk. */
  runner?: string;
  /** Makes Moonwalk suspend and resume at every call. */
  alwaysSuspend?: boolean;
}

/** How one file did. */
export interface TestResult {
  file: string;
  status: "passed" | "failed" | "skipped";
  /** What went wrong, or why it was skipped. */
  message?: string;
  /** The line to blame, and its text. */
  line?: number;
  sourceLine?: string;
  /** For a file of an outside suite. */
  lineCount?: number;
  skippedLines?: number;
}

/** One file, ready to run. */
export interface TestCase {
  file: string;
  run(): Promise<TestResult>;
}

export function resultOf(file: string, source: string, problem: Problem | undefined): TestResult {
  if (problem === undefined) return { file, status: "passed" };
  const lines = new Lines(source);
  const isInFile = problem.line !== undefined && problem.line <= lines.lineAt(source.length);
  return {
    file,
    status: "failed",
    ...problem,
    sourceLine: isInFile ? toText(lines.textOf(problem.line!)).slice(0, 300) : undefined,
  };
}

/** A file that cannot be read fails, and the others go on. */
export function testCase(file: string, run: () => Promise<TestResult>): TestCase {
  const failed = (thrown: unknown): TestResult => ({
    file,
    status: "failed",
    message: thrown instanceof Fault ? toText(thrown.message) : (thrown as Error).message,
  });
  return { file, run: () => run().catch(failed) };
}

async function runFile(file: string, options: TestOptions): Promise<TestResult> {
  const source = readSourceFile(file);
  const expectations: Expectations = expectationsOf(source);
  if (expectations.skip !== undefined)
    return { file, status: "skipped", message: toText(expectations.skip) };
  const dialect = expectations.dialect ?? options.dialect ?? dialectOf(file, source);
  const job = {
    file,
    dialect,
    timeoutMs: options.timeout ?? 10_000,
    alwaysSuspend: options.alwaysSuspend,
  };
  const run = await execute(job, options.runner);
  if (options.against)
    return resultOf(file, source, compare(await execute(job, options.against), run));
  const outputFile = file.replace(/(\.luau?)?$/, ".out");
  if (isFile(outputFile))
    expectations.output = expectedLines(
      fs.readFileSync(outputFile, "latin1").replace(/^\xef\xbb\xbf/, ""),
    );
  return resultOf(
    file,
    source,
    judge(expectations, isFile(outputFile) || expectations.output.length > 0, run),
  );
}

/** One case for each script in these files and folders. Each runs in a process of its own. */
export function findTests(paths: readonly string[], options: TestOptions = {}): TestCase[] {
  return sourceFilesAt(paths)
    .filter((file) => file.includes(options.filter ?? ""))
    .map((file) => testCase(file, () => runFile(file, options)));
}

/** Registers one test for each script, given the `test` function of Vitest, Jest or `node:test`. */
export function defineTests(
  test: (name: string, body: () => Promise<void>) => unknown,
  paths: readonly string[],
  options?: TestOptions,
): void {
  const cases = findTests(paths, options);
  if (cases.length === 0) throw new Error(`no tests found in ${paths.join(", ")}`);
  for (const { file, run } of cases) {
    test(file, async () => {
      const { status, message, line } = await run();
      if (status === "failed") throw new Error(`${file}${line ? `:${line}` : ""}: ${message}`);
    });
  }
}
