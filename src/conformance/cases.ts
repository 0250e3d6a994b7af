import type { DialectName } from "../interpreter/model/dialect-name.js";
import { Lines } from "../lexer/lines.js";
import { withSlashes } from "../node/system/windows.js";
import { Fault } from "../runtime/fault.js";
import { toText } from "../runtime/strings.js";
import { SHOWN_WIDTH, type Problem } from "./verdict.js";

/** How to choose and run test files. */
export interface TestOptions {
  /** Only the files whose path contains this. */
  filter?: string | undefined;
  /** The dialect of files that do not name one. */
  dialect?: DialectName | undefined;
  /** In milliseconds, for each file. */
  timeout?: number | undefined;
  /** A shell command to compare with, in place of the expectations. */
  against?: string | undefined;
  /** A shell command to run the files on, in place of Moonwalk. */
  runner?: string | undefined;
  /** Makes Moonwalk suspend and resume at every call. */
  alwaysSuspend?: boolean | undefined;
  /** Makes Moonwalk compile every function and loop at once. */
  alwaysCompile?: boolean | undefined;
  /** @internal Receives the coverage of each run on Moonwalk, in LCOV. */
  onCoverage?: ((lcov: string) => void) | undefined;
}

/** The outcome of one file. */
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

export function passesFilter(file: string, { filter = "" }: TestOptions): boolean {
  return withSlashes(file).includes(withSlashes(filter));
}

export function resultOf(file: string, source: string, problem: Problem | undefined): TestResult {
  if (problem === undefined) return { file, status: "passed" };
  const lines = new Lines(source);
  const isInFile = problem.line !== undefined && problem.line <= lines.lineAt(source.length);
  return {
    file,
    status: "failed",
    ...problem,
    sourceLine: isInFile ? toText(lines.textOf(problem.line!)).slice(0, SHOWN_WIDTH) : undefined,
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
