import { Lines } from "../lexer/lines.js";
import type { Syntax } from "../lexer/syntax.js";
import type { Chunk } from "./ast.js";
import { CompileError } from "./compile-error.js";
import { StatementGrammar } from "./statement-grammar.js";
import type { Progress } from "./token-stream.js";

export interface ParsedChunk {
  syntax: Chunk;
  lines: Lines;
  features: Syntax;
}

let grammar: StatementGrammar | undefined;

/** Parses a byte string, or throws a `CompileError`. Scopes and labels are left to `resolve`. */
export function parse(source: string, features: Syntax, meter?: Progress): ParsedChunk {
  const lines = new Lines(source);
  grammar ??= new StatementGrammar(false);
  try {
    return { syntax: grammar.parse(lines, features, meter), lines, features };
  } catch (error) {
    throw error instanceof CompileError ? error.inWordsOf(features) : error;
  }
}
