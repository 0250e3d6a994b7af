/** The static checks, with places that can be shown. */
import { checkSource } from "../../check/check.js";
import { DIALECTS } from "../../interpreter/dialects/dialects.js";
import type { DialectName } from "../../interpreter/model/dialect-name.js";
import { Lines } from "../../lexer/lines.js";
import { foreignSyntax } from "./dialect-hints.js";
import { exactPlace, shownPlace, type Place } from "./place.js";

/** A finding of `moonwalk check`. */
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
  const findings = checkSource(source, DIALECTS[dialect].syntax, globals, foreignSyntax);
  return findings.map(({ offset, ...finding }) => ({
    ...finding,
    place: exactPlace(lines, offset),
    shown: shownPlace(lines, offset),
  }));
}
