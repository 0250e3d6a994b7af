/** Which emitter compiles each node. A node that has none is run by the tree-walker. */
import type { Signal } from "../../interpreter/control/suspension.js";
import { Operation, type Operand } from "../../interpreter/nodes/node.js";
import type { Emitters } from "../flow.js";
import type { Term } from "../terms.js";
import type { CodeWriter } from "../writer.js";
import { ARITHMETIC } from "./arithmetic.js";
import { BITWISE_OPERATORS } from "./bitwise.js";
import { CALLS } from "./calls.js";
import { LOGIC } from "./logic.js";
import { controlStatement } from "./loops.js";
import { applying, type Emitter, type Family } from "./operands.js";
import { TABLES } from "./tables.js";
import { leaf, VARIABLES_AND_OTHERS } from "./variables.js";

const FAMILIES: Family = [
  ...ARITHMETIC,
  ...BITWISE_OPERATORS,
  ...LOGIC,
  ...TABLES,
  ...CALLS,
  ...VARIABLES_AND_OTHERS,
];

const known = new Map<unknown, Emitter<never> | undefined>();

function emitterOf(node: object): Emitter<never> | undefined {
  if (!known.has(node.constructor)) {
    const special = FAMILIES.find(([type]) => node instanceof type)?.[1];
    known.set(node.constructor, special ?? (node instanceof Operation ? applying : undefined));
  }
  return known.get(node.constructor);
}

function compiled(writer: CodeWriter, node: object): Term | undefined {
  return emitterOf(node)?.(writer, node as never, (child, mayBeWide) =>
    operand(writer, child, mayBeWide),
  );
}

function operand(writer: CodeWriter, child: Operand<Signal>, mayBeWide = false): Term {
  const term = termOf(writer, child);
  return term.type === "wide" && !mayBeWide ? writer.boxed(term) : term;
}

function termOf(writer: CodeWriter, child: Operand<Signal>): Term {
  if (child.node === undefined) return leaf(writer, child);
  const term = compiled(writer, child.node);
  if (term) return term;
  writer.spill();
  return writer.unlessSuspended(writer.declare(`${writer.ref(child)}.read(f)`));
}

export const EMITTERS: Emitters = {
  operand,
  statement: (flow, node) =>
    controlStatement(flow, node) || compiled(flow.writer, node) !== undefined,
};
