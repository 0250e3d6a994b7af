import type { Syntax as Features } from "../lexer/syntax.js";
import type * as ast from "../parser/ast.js";
import { CompileError } from "../parser/compile-error.js";
import { parse, type ParsedChunk } from "../parser/parse.js";
import { resolve, type Resolution } from "../parser/resolver.js";
import { checkGlobals } from "./globals.js";
import { checkLabels } from "./labels.js";
import { searchesForNewFunctions } from "./searches.js";
import { checkTypedTables } from "./typed-tables.js";

/** A hint reads the whole source again, so only this many errors get one. */
const MAX_HINTS = 10;

const FIND_WITH_TEST =
  "'table.find' looks for a value, so this gives nil; to search with a test, use 'table.first'";

export interface Finding {
  severity: "error" | "warning";
  offset: number;
  /** Where the culprit ends, if it is more than a token. */
  end?: number;
  message: string;
}

/** Knowledge of the dialects, which the caller supplies. */
export interface Adviser {
  /** In bytes. Empty if there is no advice. */
  hintFor(error: CompileError): string;
  hasMember(library: string, name: string): boolean;
  /** The findings of its own checks. */
  checkMore?: ((chunk: ast.Chunk, resolution: Resolution) => Finding[]) | undefined;
}

function asFinding({ offset, message }: CompileError, hint: string): Finding {
  return { severity: "error", offset, message: hint ? `${message} (${hint})` : message };
}

/** @param globals the names that are defined; undefined to report only what would not compile */
export function checkSource(
  source: string,
  features: Features,
  globals: ReadonlySet<string> | undefined,
  adviser: Adviser,
): Finding[] {
  let chunk: ParsedChunk;
  try {
    chunk = parse(source, features);
  } catch (thrown) {
    if (thrown instanceof CompileError) return [asFinding(thrown, adviser.hintFor(thrown))];
    throw thrown;
  }
  const resolution = resolve(chunk);
  const findings = resolution.errors.map((error, index) =>
    asFinding(error, index < MAX_HINTS ? adviser.hintFor(error) : ""),
  );
  const reporter = (severity: Finding["severity"]) => (offset: number, message: string) => {
    findings.push({ severity, offset, message });
  };
  if (globals) {
    const warn = reporter("warning");
    checkLabels(chunk, resolution, warn);
    checkGlobals(chunk.syntax, resolution, globals, warn);
    checkTypedTables(chunk.syntax, resolution, reporter("error"));
    const searches = searchesForNewFunctions(chunk.syntax, resolution);
    if (searches.length > 0 && adviser.hasMember("table", "first"))
      for (const { span } of searches) warn(span.start, FIND_WITH_TEST);
  }
  const more = adviser.checkMore?.(chunk.syntax, resolution) ?? [];
  return findings.concat(more).sort((a, b) => a.offset - b.offset);
}
