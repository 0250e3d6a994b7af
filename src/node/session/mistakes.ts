import { checkSource } from "../../check/check.js";
import { DIALECTS } from "../../interpreter/dialects/dialects.js";
import type { DialectName } from "../../interpreter/model/dialect-name.js";
import { Lines } from "../../lexer/lines.js";
import { fromText } from "../../runtime/strings.js";
import { has } from "./dialect-hints.js";
import { exactPlace, shownPlace, type Place } from "./place.js";
import { syntaxHint } from "./syntax-hints.js";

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
  const profile = DIALECTS[dialect];
  const findings = checkSource(source, profile.syntax, globals, {
    hintFor: (error) => fromText(syntaxHint(error) ?? ""),
    hasMember: (...path) => has(profile, path),
  });
  return findings.map(({ offset, ...finding }) => ({
    ...finding,
    place: exactPlace(lines, offset),
    shown: shownPlace(lines, offset),
  }));
}
