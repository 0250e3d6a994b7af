import { checkSource, type Finding } from "../../check/check.js";
import type { DialectName } from "../../lexer/dialect-name.js";
import { Lines } from "../../lexer/lines.js";
import { dialectOf, readSourceFile } from "../../node/source-file.js";
import { sourceFilesAt } from "../../node/source-tree.js";
import { isTerminal } from "../../node/io/terminal.js";
import { Fault } from "../../runtime/fault.js";
import { toText } from "../../runtime/strings.js";
import { codeFrame } from "../code-frame.js";
import { membersOf } from "../members.js";
import { colorsFor, write } from "../output.js";
import { Session } from "../session.js";

interface Settings {
  dialect?: DialectName;
  format?: "text" | "json";
  syntaxOnly?: boolean;
  globals?: string[];
}

const libraryGlobals: Partial<Record<DialectName, string[]>> = {};

function globalsOf({ machine, realm }: Session): string[] {
  return [...membersOf(machine, realm.globals).keys()];
}

function knownGlobals(dialect: DialectName, lists: string[] = []): Set<string> {
  const library = (libraryGlobals[dialect] ??= globalsOf(new Session({ dialect })));
  const named = lists.flatMap((list) => list.split(",")).map((name) => name.trim());
  return new Set(["arg", ...named, ...library]);
}

/** A file that cannot be read is one more finding, so that it does not stop the others. */
function checkFile(file: string, settings: Settings): { lines: Lines; findings: Finding[] } {
  try {
    const source = readSourceFile(file === "-" ? undefined : file);
    const dialect = settings.dialect ?? dialectOf(file, source);
    const globals = settings.syntaxOnly ? undefined : knownGlobals(dialect, settings.globals);
    return { lines: new Lines(source), findings: checkSource(source, dialect, globals) };
  } catch (thrown) {
    if (!(thrown instanceof Fault)) throw thrown;
    return {
      lines: new Lines(""),
      findings: [{ severity: "error", offset: 0, message: thrown.message }],
    };
  }
}

/** Columns count characters here, as an editor does. */
function entryOf(file: string, lines: Lines, { severity, offset, message }: Finding) {
  const column = [...toText(lines.textBefore(offset))].length + 1;
  return {
    file,
    line: lines.lineAt(offset),
    column,
    severity,
    message: toText(message).replace(/\s*\n\s*/g, " "),
  };
}

export function check(paths: string[], settings: Settings): number {
  const colors = colorsFor(1);
  const showsSource = isTerminal(1);
  const entries = sourceFilesAt(paths).flatMap((file) => {
    const { lines, findings } = checkFile(file, settings);
    return findings.map((finding) => {
      const entry = entryOf(file, lines, finding);
      if (settings.format === "json") return entry;
      const { line, column, severity, message } = entry;
      const label = severity === "error" ? colors.red(severity) : colors.yellow(severity);
      const frame = showsSource ? codeFrame(lines, finding.offset, colors) : [];
      write(1, [`${file}:${line}:${column}: ${label}: ${message}`, ...frame, ""].join("\n"));
      return entry;
    });
  });
  if (settings.format === "json") write(1, `${JSON.stringify(entries, undefined, 2)}\n`);
  return entries.some(({ severity }) => severity === "error") ? 1 : 0;
}
