import { expect, test } from "vitest";
import { StatementGrammar } from "../../src/parser/statement-grammar.js";

// The validation needs this, and Node 20 lacks it.
Object.groupBy ??= (items, keyOf) => {
  const groups = Object.create(null);
  for (const item of items) (groups[keyOf(item)] ??= []).push(item);
  return groups;
};

test("the grammar passes Chevrotain's validation, which the product skips", () => {
  expect(() => new StatementGrammar(true)).not.toThrow();
});
