import type { DialectName } from "../../node/index.js";
import { isTerminal } from "../../node/io/terminal.js";
import { codeFrame, dialectOf, findMistakes, Session } from "../../node/session/index.js";
import type { Mistake } from "../../node/session/index.js";
import { readSourceFile } from "../../node/source-file.js";
import { sourceFilesAt } from "../../node/source-tree.js";
import { Fault } from "../../runtime/fault.js";
import { toText } from "../../runtime/strings.js";
import { colorsFor, write } from "../output.js";

interface Settings {
  dialect?: DialectName;
  format?: "text" | "json";
  syntaxOnly?: boolean;
  globals?: string[];
}

const libraryGlobals: Partial<Record<DialectName, string[]>> = {};

function knownGlobals(dialect: DialectName, lists: string[] = []): Set<string> {
  const library = (libraryGlobals[dialect] ??= new Session({ dialect }).namesAt([]));
  const named = lists.flatMap((list) => list.split(",")).map((name) => name.trim());
  return new Set(["arg", ...named, ...library]);
}

/** A file that cannot be read is one more finding, so that it does not stop the others. */
function checkFile(file: string, settings: Settings): Mistake[] {
  try {
    const source = readSourceFile(file === "-" ? undefined : file);
    const dialect = settings.dialect ?? dialectOf(file, source);
    const globals = settings.syntaxOnly ? undefined : knownGlobals(dialect, settings.globals);
    return findMistakes(source, dialect, globals);
  } catch (thrown) {
    if (!(thrown instanceof Fault)) throw thrown;
    const place = { line: 1, source: "", offset: 0 };
    return [{ severity: "error", message: thrown.message, place, shown: place }];
  }
}

/** Columns count characters here, as an editor does. */
function entryOf(file: string, { severity, place, message }: Mistake) {
  const column = [...toText(place.source.slice(0, place.offset))].length + 1;
  return {
    file,
    line: place.line,
    column,
    severity,
    message: toText(message).replace(/\s*\n\s*/g, " "),
  };
}

export function check(paths: string[], settings: Settings): number {
  const colors = colorsFor(1);
  const showsSource = isTerminal(1);
  const entries = sourceFilesAt(paths).flatMap((file) => {
    return checkFile(file, settings).map((finding) => {
      const entry = entryOf(file, finding);
      if (settings.format === "json") return entry;
      const { line, column, severity, message } = entry;
      const label = severity === "error" ? colors.red(severity) : colors.yellow(severity);
      const frame = showsSource ? codeFrame(finding.shown, colors) : [];
      write(1, [`${file}:${line}:${column}: ${label}: ${message}`, ...frame, ""].join("\n"));
      return entry;
    });
  });
  if (settings.format === "json") write(1, `${JSON.stringify(entries, undefined, 2)}\n`);
  return entries.some(({ severity }) => severity === "error") ? 1 : 0;
}
