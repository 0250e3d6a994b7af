import { checkSource, type Finding } from "../../check/check.js";
import type { DialectName } from "../../lexer/dialect-name.js";
import { Lines } from "../../lexer/lines.js";
import { createState } from "../../node/script.js";
import { dialectOf, readSourceFile, sourceFilesAt } from "../../node/source-file.js";
import { isTerminal } from "../../node/stream.js";
import { Fault } from "../../runtime/fault.js";
import { toText } from "../../runtime/strings.js";
import { codeFrame } from "../code-frame.js";
import { colorsFor, write } from "../output.js";

interface Settings {
  dialect?: DialectName;
  format?: "text" | "json";
  syntaxOnly?: boolean;
  globals?: string[];
}

function globalsOf(dialect: DialectName, extra: string[]): Set<string> {
  const names = new Set([
    "arg",
    ...extra.flatMap((list) => list.split(",")).map((name) => name.trim()),
  ]);
  createState({ dialect }).machine.ownRealm.globals.forEach((name) => names.add(String(name)));
  return names;
}

export function check(paths: string[], settings: Settings): number {
  const colors = colorsFor(1);
  const results = sourceFilesAt(paths).flatMap((file) => {
    let source = "";
    let findings: Finding[];
    try {
      source = readSourceFile(file === "-" ? undefined : file);
      const dialect = settings.dialect ?? dialectOf(file, source);
      findings = checkSource(
        source,
        dialect,
        settings.syntaxOnly ? undefined : globalsOf(dialect, settings.globals ?? []),
      );
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      findings = [{ severity: "error", offset: 0, message: thrown.message }];
    }
    const lines = new Lines(source);
    return findings.map(({ severity, offset, message }) => {
      const line = lines.lineAt(offset);
      const column =
        [...toText(source.slice(offset - lines.columnAt(offset) + 1, offset))].length + 1;
      const text = toText(message).replace(/\s*\n\s*/g, " ");
      const frame = isTerminal(1) ? codeFrame(lines, offset, colors) : [];
      const heading = `${file}:${line}:${column}: ${colors[severity === "error" ? "red" : "yellow"](severity)}: ${text}`;
      if (settings.format !== "json") write(1, [heading, ...frame, ""].join("\n"));
      return { file, line, column, severity, message: text };
    });
  });
  if (settings.format === "json") write(1, `${JSON.stringify(results, undefined, 2)}\n`);
  return Number(results.some(({ severity }) => severity === "error"));
}
