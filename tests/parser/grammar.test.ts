import { expect, test } from "vitest";
import { createLexer } from "../../src/lexer/lexer.js";
import { StatementGrammar } from "../../src/parser/statement-grammar.js";

// The validation needs this, and Node 20 lacks it.
Object.groupBy ??= (items, keyOf) => {
  const groups = Object.create(null);
  for (const item of items) (groups[keyOf(item)] ??= []).push(item);
  return groups;
};

test("the lexer and the grammar pass Chevrotain's validation, which the product skips", () => {
  expect(() => createLexer(true)).not.toThrow();
  expect(() => new StatementGrammar(true)).not.toThrow();
});
