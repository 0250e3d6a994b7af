import {
  Equal,
  EqualToNil,
  Greater,
  GreaterOrEqual,
  Less,
  LessOrEqual,
  plainlyEqual,
} from "../../interpreter/nodes/comparison.js";
import { And, Choice, Not, Or, Pipeline } from "../../interpreter/nodes/logic.js";
import type { Binary } from "../../interpreter/nodes/node.js";
import { COSTLY_LENGTH } from "../../runtime/strings.js";
import { waiting } from "../flow.js";
import { isNumeric, NIL_TERM, truthOf, type Term, type Type } from "../terms.js";
import type { CodeWriter } from "../writer.js";
import { ifDoubles, operandsOf, orSlowPath, type Emitter, type Family } from "./operands.js";

function ordering(operator: string): Emitter<Binary> {
  return (writer, node, emit) => {
    const [a, b] = operandsOf(writer, node, emit);
    const comparison = `${a.name} ${operator} ${b.name}`;
    const unknown = [a, b].filter((term) => !isNumeric(term));
    if (unknown.length === 0) return writer.declare(comparison, "boolean");
    const result = writer.declare("undefined", "boolean");

    writer.line(
      `if (${unknown.map(({ name }) => `typeof ${name} === "number"`).join(" && ")}) ${result.name} = ${comparison};`,
    );
    writer.line(`else { ${ifDoubles(writer, a, b)} ${result.name} = x ${operator} y;`);
    orSlowPath(writer, node, result, a, b);
    writer.line("}");
    return result;
  };
}

/** Whether `===` alone decides Lua equality with this term. */
function isUnique({ type, known }: Term): boolean {
  const value = known?.value;
  return (
    type === "boolean" ||
    type === "number" ||
    (typeof value === "string" && value.length <= COSTLY_LENGTH)
  );
}

const equal: Emitter<Equal> = (writer, node, emit) => {
  const [a, b] = operandsOf(writer, node, emit);
  const operator = node.expected ? "===" : "!==";
  if ((isNumeric(a) && isNumeric(b)) || isUnique(a) || isUnique(b))
    return writer.declare(`${a.name} ${operator} ${b.name}`, "boolean");
  const unknown = isNumeric(a) ? b : isNumeric(b) ? a : undefined;
  const quick = unknown
    ? `typeof ${unknown.name} !== "object" ? ${a.name} === ${b.name} : undefined`
    : `${writer.ref(plainlyEqual)}(${a.name}, ${b.name})`;
  const result = writer.declare(quick, "boolean");
  if (!node.expected)
    writer.line(`if (${result.name} !== undefined) ${result.name} = !${result.name};`);
  return orSlowPath(writer, node, result, a, b);
};

const equalToNil: Emitter<EqualToNil> = (writer, node, emit) => {
  const [{ name }] = operandsOf(writer, node, emit);
  return writer.declare(`${name} ${node.expected ? "===" : "!=="} undefined`, "boolean");
};

const not: Emitter<Not> = (writer, node, emit) =>
  writer.declare(`!${truthOf(operandsOf(writer, node, emit)[0])}`, "boolean");

/** Returns the type that `result` now has. */
function assign(writer: CodeWriter, result: Term, term: Term): Type {
  writer.line(`${result.name} = ${writer.value(term)};`);
  return term.type === "float" ? "any" : term.type;
}

const common = (types: Type[]): Type =>
  types.every((type) => type === types[0]) ? types[0] : "any";

function shortCircuit(negation: "" | "!"): Emitter<And | Or> {
  return (writer, node, emit) => {
    const left = writer.within(waiting(node), () => emit(node.left));
    const result = writer.declare();
    const types = [assign(writer, result, left)];
    writer.line(`if (${negation}${truthOf(left)}) {`);
    types.push(writer.branch(() => assign(writer, result, emit(node.right))));
    writer.line("}");
    return { ...result, type: common(types) };
  };
}

const choice: Emitter<Choice> = (writer, node, emit) => {
  const result = writer.declare();
  const label = writer.label();
  writer.line(`${label}: {`);
  const types = writer.branch(() =>
    node.values.map((value, clause) => {
      const condition = node.conditions.at(clause);
      const test = condition && writer.within(waiting(node, clause), () => emit(condition));
      writer.line(`if (${test ? truthOf(test) : "true"}) {`);
      const type = writer.branch(() => assign(writer, result, emit(value)));
      writer.line(`break ${label}; }`);
      return type;
    }),
  );
  writer.line("}");
  return { ...result, type: common(types) };
};

const pipeline: Emitter<Pipeline> = (writer, node, emit) => {
  let term = NIL_TERM;
  node.stages.forEach((stage, index) => {
    writer.store(node.slot, writer.boxed(term));
    const { name, type } = writer.within(waiting(node, index), () => emit(stage));
    term = writer.declare(name, type);
  });
  return term;
};

export const LOGIC: Family = [
  [Less, ordering("<")],
  [LessOrEqual, ordering("<=")],
  [Greater, ordering(">")],
  [GreaterOrEqual, ordering(">=")],
  [Equal, equal],
  [EqualToNil, equalToNil],
  [Not, not],
  [And, shortCircuit("")],
  [Or, shortCircuit("!")],
  [Choice, choice],
  [Pipeline, pipeline],
];
