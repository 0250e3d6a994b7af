import type { Signal } from "../../interpreter/control/suspension.js";
import { Arithmetic, Negate } from "../../interpreter/nodes/arithmetic.js";
import { FLOATS, INTEGERS, OTHERS } from "../../interpreter/nodes/node.js";
import type { Binary, Operand, Operation } from "../../interpreter/nodes/node.js";
import { doubleOf } from "../../runtime/numbers.js";
import { blankList, MAX_SHORT_LIST, type Value } from "../../runtime/values.js";
import { Unsupported } from "../effort.js";
import { isNumeric, type Term } from "../terms.js";
import type { CodeWriter, Enclosing } from "../writer.js";

/** Each operand's exit saves all the earlier operands, so code size is quadratic in their number. */
const MAX_OPERANDS = 100;

/** Compiles an operand. A wide result is boxed unless `mayBeWide` is set. */
export type Emit = (operand: Operand<Signal>, mayBeWide?: boolean) => Term;

/** Compiles one kind of node. `emit` compiles an operand of it. */
export type Emitter<Node> = (writer: CodeWriter, node: Node, emit: Emit) => Term;

export type Family = [abstract new (...args: never[]) => object, Emitter<never>][];

/** For an `Operation`, which is resumed with the values of the operands before. */
export function gathering(node: Operation<Signal>, terms: Term[]): Enclosing {
  return { node, terms: terms.slice(), state: (values) => [0, values] };
}

export function operandsOf(writer: CodeWriter, node: Operation<Signal>, emit: Emit): Term[] {
  if (node.operands.length > MAX_OPERANDS) throw new Unsupported();
  const terms: Term[] = [];
  writer.effort.spend(node.operands.length ** 2);
  for (const operand of node.operands)
    terms.push(writer.within(gathering(node, terms), () => emit(operand)));
  return terms;
}

/** Compiles the node's final call or `...`, if it has one. */
export function restOf(
  writer: CodeWriter,
  node: Operation<Signal>,
  terms: Term[],
  emit: Emit,
): Term | undefined {
  const { rest } = node;
  return rest && writer.boxed(writer.within(gathering(node, terms), () => emit(rest)));
}

/**
 * Starts a list as `blankList` makes them, so that V8 sees one kind of array, and returns a function
 * that fills it. A long list is paid for, so it is made before its values, as in the tree-walker.
 */
export function startList(writer: CodeWriter, length: number): (terms: Term[]) => Term {
  const make = () => writer.declare(length === 0 ? "[]" : `${writer.ref(blankList)}(${length})`);
  const early = length > MAX_SHORT_LIST ? make() : undefined;
  return (terms) => {
    const list = early ?? make();
    writer.line(
      terms.map((term, index) => `${list.name}[${index}] = ${writer.value(term)};`).join(" "),
    );
    return list;
  };
}

/** The operands' values in a list, and the results of a final call or `...`. */
export function gathered(
  writer: CodeWriter,
  node: Operation<Signal>,
  emit: Emit,
): { list: Term; rest?: Term } {
  const fill = startList(writer, node.operands.length);
  const terms = operandsOf(writer, node, emit);
  const rest = restOf(writer, node, terms, emit);
  return { list: fill(terms), rest };
}

/** For any `Operation`: its operands are compiled, and the node does the rest. */
export const applying: Emitter<Operation<Signal>> = (writer, node, emit) => {
  const { list, rest } = gathered(writer, node, emit);
  const call = rest
    ? `applyWithRest(${writer.frame}, ${list.name}, ${rest.name})`
    : `apply(${writer.frame}, ${list.name})`;
  return writer.unlessSuspended(writer.declare(`${writer.ref(node)}.${call}`));
};

/** The start of a statement that runs if both terms are plain numbers, which it has as `x` and `y`. */
export function ifDoubles(writer: CodeWriter, a: Term, b: Term): string {
  const [x, y] = [a, b].map((term) =>
    isNumeric(term) ? term.name : `${writer.ref(doubleOf)}(${term.name})`,
  );
  return `const x = ${x}, y = ${y}; if (x === x && y === y)`;
}

/** Where `condition` holds, gives `result` the value of the operator's slow path. */
export function orSlowPath(
  writer: CodeWriter,
  node: Binary,
  result: Term,
  a: Term,
  b: Term,
  condition = `${result.name} === undefined`,
): Term {
  writer.line(`if (${condition}) {`);
  writer.line(
    `${result.name} = ${writer.ref(node)}.slowPath(${writer.frame}, ${writer.value(a)}, ${writer.value(b)});`,
  );
  writer.unlessSuspended(result);
  writer.line("}");
  return result;
}

/** An exit for operands of unexpected types. It updates the type feedback, and resumes the node. */
export function deoptimising(writer: CodeWriter, node: Binary, a: Term, b: Term): string {
  const deoptimise = ([left]: Value[], right: Signal) => {
    const unexpected = node.seen & FLOATS ? INTEGERS : FLOATS;
    const wasUnseen = (node.seen & unexpected) === 0;
    if (node instanceof Arithmetic)
      node.note(left, node instanceof Negate ? left : (right as Value));
    const hasMetNewKind = wasUnseen && (node.seen & unexpected) !== 0;
    // Otherwise the guess was right and the result was not, as when an integer overflows.
    if (!hasMetNewKind) node.seen |= OTHERS;
  };
  return writer.within(gathering(node, [a]), () => writer.exit(writer.value(b), { deoptimise }));
}

export function speculates(writer: CodeWriter, node: Binary): boolean {
  return (node.seen & OTHERS) === 0 && !writer.misses.has(node);
}
