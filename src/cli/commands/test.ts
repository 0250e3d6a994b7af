import os from "node:os";
import { findSuiteTests, findTests } from "../../conformance/index.js";
import type { SuiteOptions, TestOptions, TestResult } from "../../conformance/index.js";
import { REPORTERS } from "../../conformance/reporters.js";
import { isTerminal } from "../../node/io/terminal.js";
import { write } from "../output.js";

interface Settings extends TestOptions, SuiteOptions {
  suite?: string;
  root?: string;
  jobs?: number;
  reporter?: keyof typeof REPORTERS;
}

export async function test(paths: string[], settings: Settings): Promise<number> {
  const { suite, root, reporter = "readable" } = settings;
  if ((suite === undefined) !== (root === undefined))
    throw new Error("--suite and --root go together");
  if (suite && paths.length > 0) throw new Error("--suite takes no paths; choose with --filter");
  const cases = suite && root ? findSuiteTests(suite, root, settings) : findTests(paths, settings);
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
  return Number(results.some(({ status }) => status === "failed"));
}
