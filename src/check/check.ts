import type { Syntax as Features } from "../lexer/syntax.js";
import { CompileError } from "../parser/compile-error.js";
import { parse, type ParsedChunk } from "../parser/parse.js";
import { resolve } from "../parser/resolver.js";
import { checkGlobals } from "./globals.js";
import { checkTypedTables } from "./typed-tables.js";
import { walk } from "./walk.js";

export interface Finding {
  severity: "error" | "warning";
  offset: number;
  message: string;
}

function asFinding({ offset, message }: CompileError, hint?: string): Finding {
  return { severity: "error", offset, message: hint ? `${message} (${hint})` : message };
}

/**
 * @param globals the names that are defined; undefined to report only what would not compile
 * @param hintFor gives advice for an error that stops the parser
 */
export function checkSource(
  source: string,
  features: Features,
  globals: ReadonlySet<string> | undefined,
  hintFor: (error: CompileError) => string | undefined,
): Finding[] {
  let chunk: ParsedChunk;
  try {
    chunk = parse(source, features);
  } catch (thrown) {
    if (thrown instanceof CompileError) return [asFinding(thrown, hintFor(thrown))];
    throw thrown;
  }
  const resolution = resolve(chunk);
  const findings = resolution.errors.map((error) => asFinding(error));
  const reporter = (severity: Finding["severity"]) => (offset: number, message: string) => {
    findings.push({ severity, offset, message });
  };
  if (globals) {
    const warn = reporter("warning");
    walk(chunk.syntax, (node) => {
      if (node.kind !== "Label" || resolution.jumps.usedLabels.has(node)) return;
      warn(node.span.start, `unused label '${node.name}'`);
    });
    checkGlobals(chunk.syntax, resolution, globals, warn);
    checkTypedTables(chunk.syntax, resolution, reporter("error"));
  }
  return findings.sort((a, b) => a.offset - b.offset);
}
