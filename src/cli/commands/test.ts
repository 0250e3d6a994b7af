import os from "node:os";
import { findSuiteTests, findTests } from "../../conformance/index.js";
import type { SuiteOptions, TestOptions, TestResult } from "../../conformance/index.js";
import { REPORTERS } from "../../conformance/reporters.js";
import { isTerminal } from "../../node/io/terminal.js";
import { write } from "../output.js";
import { TestCoverage } from "../test-coverage.js";

interface Settings extends TestOptions, SuiteOptions {
  suite?: string;
  root?: string;
  jobs?: number;
  coverage?: string;
  minCoverage?: number;
  reporter?: keyof typeof REPORTERS;
}

export async function test(paths: string[], settings: Settings): Promise<number> {
  const { suite, root, reporter = "readable" } = settings;
  if ((suite === undefined) !== (root === undefined))
    throw new Error("--suite and --root go together");
  if (suite && paths.length > 0) throw new Error("--suite takes no paths; choose with --filter");
  const isCovered = settings.coverage !== undefined || settings.minCoverage !== undefined;
  if (isCovered && settings.runner !== undefined)
    throw new Error("coverage is of Moonwalk's own runs, so it cannot go with --runner");
  const coverage = isCovered
    ? new TestCoverage(settings.coverage, settings.minCoverage)
    : undefined;
  const options = { ...settings, onCoverage: coverage?.add };
  const cases = suite && root ? findSuiteTests(suite, root, options) : findTests(paths, options);
  const showsProgress = reporter === "readable" && isTerminal(1);
  const results: TestResult[] = [];
  const queue = cases.entries();
  let done = 0;
  const work = async () => {
    for (const [index, next] of queue) {
      results[index] = await next.run();
      if (showsProgress) write(1, `\r${++done} of ${cases.length}`);
    }
  };
  await Promise.all(
    Array.from(
      { length: Math.min(cases.length, settings.jobs || os.availableParallelism()) },
      work,
    ),
  );
  write(1, `${showsProgress ? "\r\x1b[K" : ""}${REPORTERS[reporter](results).join("\n")}\n`);
  if (cases.length === 0) throw new Error("no tests found");
  // Any other reporter's output is for a program to read.
  const isEnough = coverage?.finish(reporter === "readable" ? 1 : 2) ?? true;
  return Number(!isEnough || results.some(({ status }) => status === "failed"));
}
