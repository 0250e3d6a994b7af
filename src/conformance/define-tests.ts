import { readSourceFile } from "../node/source-file.js";
import type { TestOptions } from "./cases.js";
import { expectationsOf } from "./expectations.js";
import { findTests } from "./scripts.js";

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
