import { toText } from "../runtime/strings.js";
import type { Execution } from "./execution.js";
import type { Expectations } from "./expectations.js";

export interface Problem {
  message: string;
  /** In the script. */
  line?: number;
}

function linesOf(output: string): string[] {
  return output === "" ? [] : output.replace(/\r?\n$/, "").split(/\r?\n/);
}

export function expectedLines(output: string): Expectations["output"] {
  return linesOf(output).map((text) => ({ text, line: 0 }));
}

function compareOutput(expected: Expectations["output"], output: string): Problem | undefined {
  const actual = linesOf(output);
  const differing = expected.findIndex(({ text }, index) => text !== actual[index]);
  const index = differing < 0 ? expected.length : differing;
  if (differing < 0 && actual.length === index) return undefined;
  const what =
    differing < 0 ? "extra output" : index < actual.length ? "wrong output" : "missing output";
  const diff = [
    ...expected.slice(index, index + 3).map(({ text }) => `- ${text}`),
    ...actual.slice(index, index + 3).map((text) => `+ ${text}`),
  ];
  return {
    message: toText(
      [`${what} at its line ${index + 1}`, ...diff.map((text) => text.slice(0, 300))].join("\n"),
    ),
    line: expected.at(index)?.line || undefined,
  };
}

/** The line that the message names, or else the first that the traceback does. */
function failingLine({ error, trace }: Execution): number | undefined {
  const line =
    /^[^\n]*?:(\d+): /.exec(error)?.[1] ?? /stack traceback:[^]*?:(\d+): in /.exec(trace)?.[1];
  return line === undefined ? undefined : Number(line);
}

/** @param checksOutput false if the file says nothing about its output */
export function judge(
  { output, error }: Expectations,
  checksOutput: boolean,
  run: Execution,
): Problem | undefined {
  if (run.stopped) return { message: run.stopped };
  const line = failingLine(run);
  const got = toText(run.error) || `exit status ${run.status}`;
  if (!error && run.status !== 0) return { message: `unexpected error: ${got}`, line };
  if (error && run.status === 0)
    return { message: `no error, but expected: ${toText(error.text)}`, line: error.line };
  // The file's path must not pass for the message, unless the position is asked for too.
  const message = error?.text.includes(":") ? run.error : run.error.replace(/^.*?:\d+: /, "");
  if (error && !message.includes(error.text))
    return { message: `wrong error\n- ${toText(error.text)}\n+ ${got}`, line: error.line };
  if (error && line !== error.line)
    return {
      message: `error at line ${line ?? "unknown"} instead of line ${error.line}: ${got}`,
      line: error.line,
    };
  return checksOutput ? compareOutput(output, run.output) : undefined;
}

export function compare(reference: Execution, run: Execution): Problem | undefined {
  if (run.stopped ?? reference.stopped)
    return { message: run.stopped ?? `the other implementation ${reference.stopped}` };
  if (run.status !== reference.status || run.error !== reference.error) {
    return {
      message: toText(
        `different ending\n- status ${reference.status} ${reference.error}\n+ status ${run.status} ${run.error}`,
      ),
      line: failingLine(run),
    };
  }
  if (run.output === reference.output) return undefined;
  return (
    compareOutput(expectedLines(reference.output), run.output) ?? {
      message: "different line ends in the output",
    }
  );
}
