import type { DialectName } from "../lexer/dialect-name.js";
import { Lines } from "../lexer/lines.js";
import type { Chunk } from "./ast.js";
import { CompileError } from "./compile-error.js";
import { StatementGrammar } from "./statement-grammar.js";

export interface ParsedChunk {
  syntax: Chunk;
  lines: Lines;
  dialect: DialectName;
}

let grammar: StatementGrammar | undefined;

/** Parses a byte string, or throws a `CompileError`. Scopes and labels are left to `resolve`. */
export function parse(source: string, dialect: DialectName): ParsedChunk {
  const lines = new Lines(source);
  grammar ??= new StatementGrammar(false);
  try {
    return { syntax: grammar.parse(lines, dialect), lines, dialect };
  } catch (error) {
    if (error instanceof CompileError && dialect === "lua54" && parsesFurther(source, error)) {
      error.hint = "this syntax is not in Lua 5.4; the default dialect, 'lua', has it";
    }
    throw error;
  }
}

function parsesFurther(source: string, failure: CompileError): boolean {
  try {
    parse(source, "lua");
    return true;
  } catch (error) {
    return error instanceof CompileError && error.line > failure.line;
  }
}
