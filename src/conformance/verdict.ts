import { toText } from "../runtime/strings.js";
import type { Execution } from "./execution.js";
import type { Expectations, Expected } from "./expectations.js";

const SHOWN_LINES = 3;
export const SHOWN_WIDTH = 300;

export interface Problem {
  message: string;
  /** In the script. */
  line?: number;
}

function linesOf(output: string): string[] {
  return output === "" ? [] : output.replace(/\r?\n$/, "").split(/\r?\n/);
}

function expectedLines(output: string): Expected[] {
  return linesOf(output).map((text) => ({ text, line: 0 }));
}

function compareOutput(expected: Expected[], actual: string[]): Problem | undefined {
  const differing = expected.findIndex(({ text }, index) => text !== actual[index]);
  const index = differing < 0 ? expected.length : differing;
  if (differing < 0 && actual.length === index) return undefined;
  const what =
    differing < 0 ? "extra output" : index < actual.length ? "wrong output" : "missing output";
  const diff = [
    ...expected.slice(index, index + SHOWN_LINES).map(({ text }) => `- ${text}`),
    ...actual.slice(index, index + SHOWN_LINES).map((text) => `+ ${text}`),
  ];
  return {
    message: toText(
      [`${what} at its line ${index + 1}`, ...diff.map((text) => text.slice(0, SHOWN_WIDTH))].join(
        "\n",
      ),
    ),
    line: expected.at(index)?.line || undefined,
  };
}

function judgeOutput({ output, outputFile }: Expectations, run: Execution): Problem | undefined {
  const actual = linesOf(run.output);
  if (outputFile === undefined)
    return output.length > 0 ? compareOutput(output, actual) : undefined;
  return (
    compareOutput(output, actual.slice(0, output.length)) ??
    compareOutput(expectedLines(outputFile), actual)
  );
}

function endingOf({ error, status }: Execution): string {
  return toText(error.message) || `exit status ${status}`;
}

function judgeError({ text, line }: Expected, run: Execution): Problem | undefined {
  const { error } = run;
  if (run.status === 0) return { message: `no error, but expected: ${toText(text)}`, line };
  // Drop the position, so that the text cannot match the file's path, unless the text has a colon.
  const message = text.includes(":") ? error.message : error.message.replace(/^.*?:\d+: /, "");
  if (!message.includes(text))
    return { message: `wrong error\n- ${toText(text)}\n+ ${endingOf(run)}`, line };
  if (error.line === line) return undefined;
  return {
    message: `error at line ${error.line ?? "unknown"} instead of line ${line}: ${endingOf(run)}`,
    line,
  };
}

/** Every expectation must hold. With none, the run need only succeed. */
export function judge(
  run: Execution,
  expectations: Expectations = { output: [], errors: [] },
): Problem | undefined {
  const { errors } = expectations;
  if (run.stopped) return { message: run.stopped };
  if (errors.length === 0 && run.status !== 0)
    return { message: `unexpected error: ${endingOf(run)}`, line: run.error.line };
  const problems = errors.map((expected) => judgeError(expected, run));
  return problems.find((problem) => problem !== undefined) ?? judgeOutput(expectations, run);
}

export function compare(reference: Execution, run: Execution): Problem | undefined {
  if (run.stopped ?? reference.stopped)
    return { message: run.stopped ?? `the other implementation ${reference.stopped}` };
  const [expected, actual] = [reference, run].map(
    ({ status, error }) => `status ${status} ${error.message}`,
  );
  if (actual !== expected) {
    return {
      message: toText(`different ending\n- ${expected}\n+ ${actual}`),
      line: run.error.line,
    };
  }
  if (run.output === reference.output) return undefined;
  return (
    compareOutput(expectedLines(reference.output), linesOf(run.output)) ?? {
      message: "different line ends in the output",
    }
  );
}
