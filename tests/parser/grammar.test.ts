import { expect, test } from "vitest";
import { createLexer } from "../../src/lexer/lexer.js";
import { StatementGrammar } from "../../src/parser/statement-grammar.js";

test("the lexer and the grammar pass Chevrotain's validation, which the product skips", () => {
  expect(() => createLexer(true)).not.toThrow();
  expect(() => new StatementGrammar(true)).not.toThrow();
});
