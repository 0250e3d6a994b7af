/**
 * Finds the error in what a failed run wrote to standard error, where the script may have written
 * too. A Lua reports `name: message` and a traceback. Moonwalk quotes the source line in between.
 * All texts are bytes.
 */
import path from "node:path";

export interface ErrorReport {
  /** With all its lines, and without the program's name. */
  message: string;
  /** Where the script itself was. */
  line?: number;
}

/** Likely program names in an error report, for when a wrapper hides the real name. */
const LIKELY_NAME = String.raw`(?:moonwalk|lua[\w.-]*(?<!\.luau?))`;
const TRACEBACK = /\nstack(?: traceback|trace):\r?\n/g;
const QUOTED_SOURCE = /\n \d+ \| [^\n]*\n +\| [ \t]*\^\n/g;

function lastIndexOf(pattern: RegExp, text: string): number | undefined {
  return [...text.matchAll(pattern)].at(-1)?.index;
}

/** What follows each `name: `, up to the next. */
function reportsIn(stderr: string, program: string): string[] {
  const names = [path.basename(program).replace(/\W/g, "\\$&"), LIKELY_NAME];
  for (const name of names) {
    const reports = stderr.split(new RegExp(String.raw`^(?:\S*[/\\])?${name}: `, "m")).slice(1);
    if (reports.length > 0) return reports;
    // The script may have left a line unfinished.
    const heading = new RegExp(String.raw`(?<!\w\.(?=luau?: ))${name}: `).exec(stderr);
    if (heading) return [stderr.slice(heading.index + heading[0].length)];
  }
  return [stderr.slice(Math.max(0, stderr.search(/^.*:\d+: /m)))];
}

/** Lua shortens a long path to `...` and its end. */
function namesFile(shown: string, file: string): boolean {
  const name = path.basename(shown);
  const own = path.basename(file);
  return name.startsWith("...") ? own.endsWith(name.slice(3)) : name === own;
}

/** The line that the message names, or else the first that the traceback does, if it is in `file`. */
function lineIn(file: string, message: string, traceback: string): number | undefined {
  const positions = [
    ...message.matchAll(/^(.*?):(\d+): /g),
    ...traceback.matchAll(/^\t(.*?):(\d+): in /gm),
  ];
  const position = positions.find(([, shown]) => namesFile(shown, file));
  return position && Number(position[2]);
}

export function readErrorReport(stderr: string, program: string, file: string): ErrorReport {
  const reports = reportsIn(stderr, program);
  // With several failed tasks, the first counts. A `name: ` with no traceback may be script output.
  const report = reports.find((text) => text.search(TRACEBACK) >= 0) ?? reports.at(-1)!;
  const end = lastIndexOf(TRACEBACK, report) ?? report.replace(/\n$/, "").length;
  const message = report.slice(0, lastIndexOf(QUOTED_SOURCE, report.slice(0, end + 1)) ?? end);
  return { message, line: lineIn(file, message, report.slice(end)) };
}
