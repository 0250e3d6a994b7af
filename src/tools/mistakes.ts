import { checkSource, type Adviser, type Finding } from "../check/check.js";
import { freshGlobals } from "../embed/lua.js";
import { exactPlace, shownPlace, type Place } from "../hints/place.js";
import { syntaxHint } from "../hints/syntax-hints.js";
import { DIALECTS } from "../interpreter/dialects/dialects.js";
import type { DialectName } from "../interpreter/model/dialect-name.js";
import { Lines } from "../lexer/lines.js";
import { fromText } from "../runtime/strings.js";
import type { Table } from "../runtime/table.js";

export interface Mistake {
  severity: "error" | "warning";
  message: string;
  place: Place;
  shown: Place;
}

/** @param globals the names that are defined; undefined to report only what would not compile */
export function findMistakes(
  source: string,
  dialect: DialectName,
  globals: ReadonlySet<string> | undefined,
): Mistake[] {
  const lines = new Lines(source);
  return findingsIn(source, dialect, globals).map(({ offset, severity, message }) => ({
    severity,
    message,
    place: exactPlace(lines, offset),
    shown: shownPlace(lines, offset),
  }));
}

export function findingsIn(
  source: string,
  dialect: DialectName,
  globals: ReadonlySet<string> | undefined,
  checkMore?: Adviser["checkMore"],
): Finding[] {
  return checkSource(source, DIALECTS[dialect].syntax, globals, {
    hintFor: (error) => fromText(syntaxHint(error) ?? ""),
    hasMember: (library, name) =>
      (freshGlobals(dialect).get(library) as Table).get(name) !== undefined,
    checkMore,
  });
}
