import fs from "node:fs";
import type { DialectName } from "../lexer/dialect-name.js";
import { Lines } from "../lexer/lines.js";
import { dialectOf, readSourceFile } from "../node/source-file.js";
import { isFile, sourceFilesAt } from "../node/source-tree.js";
import { Fault } from "../runtime/fault.js";
import { toText } from "../runtime/strings.js";
import { execute } from "./execution.js";
import { expectationsOf } from "./expectations.js";
import { compare, judge, type Problem } from "./verdict.js";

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
  const expectations = expectationsOf(source);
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
  if (options.against !== undefined)
    return resultOf(file, source, compare(await execute(job, options.against), run));
  const outputFile = file.replace(/(\.luau?)?$/, ".out");
  if (isFile(outputFile))
    expectations.outputFile = fs.readFileSync(outputFile, "latin1").replace(/^\xef\xbb\xbf/, "");
  return resultOf(file, source, judge(run, expectations));
}

/** One case for each script in these files and folders. Each runs in a process of its own. */
export function findTests(paths: readonly string[], options: TestOptions = {}): TestCase[] {
  return sourceFilesAt(paths)
    .filter((file) => file.includes(options.filter ?? ""))
    .map((file) => testCase(file, () => runFile(file, options)));
}

type Register = (name: string, body: () => Promise<void>) => unknown;

/** A file that cannot be read is not skipped, so that its test can say why it fails. */
function isSkipped(file: string): boolean {
  try {
    return expectationsOf(readSourceFile(file)).skip !== undefined;
  } catch {
    return false;
  }
}

/** Registers one test for each script, given the `test` function of Vitest, Jest or `node:test`. */
export function defineTests(
  test: Register & { skip?: Register },
  paths: readonly string[],
  options?: TestOptions,
): void {
  const cases = findTests(paths, options);
  if (cases.length === 0) throw new Error(`no tests found in ${paths.join(", ")}`);
  for (const { file, run } of cases) {
    const body = async () => {
      const { status, message, line } = await run();
      if (status === "failed") throw new Error(`${file}${line ? `:${line}` : ""}: ${message}`);
    };
    if (test.skip && isSkipped(file)) test.skip(file, body);
    else test(file, body);
  }
}
