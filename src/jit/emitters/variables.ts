import type { Signal } from "../../interpreter/control/suspension.js";
import { Closure } from "../../interpreter/model/closure.js";
import { Cell } from "../../interpreter/model/frame.js";
import type { Operand } from "../../interpreter/nodes/node.js";
import { Concatenate, joinShort } from "../../interpreter/nodes/strings.js";
import { Toll } from "../../interpreter/nodes/toll.js";
import {
  Capture,
  GetCaptured,
  MakeClosure,
  SetCaptured,
  SetUpvalue,
} from "../../interpreter/nodes/variables.js";
import { waiting } from "../flow.js";
import { NIL_TERM, type Term } from "../terms.js";
import type { CodeWriter } from "../writer.js";
import { operandsOf, orSlowPath, type Emitter, type Family } from "./operands.js";

const upvalueCell = (index: number) => `callee.upvalues[${index}]`;

/** An operand that has no node. */
export function leaf(writer: CodeWriter, operand: Operand<Signal>): Term {
  if (operand.slot >= 0) return writer.local(operand.slot);
  if (operand.isConstant) return writer.constant(operand.constant);
  // The cell of a bound upvalue can be replaced, so it is read through its operand.
  return writer.declare(
    `${operand.upvalue >= 0 ? upvalueCell(operand.upvalue) : `${writer.ref(operand)}.cell`}.value`,
  );
}

function setting<Node extends SetCaptured | SetUpvalue>(
  statement: (writer: CodeWriter, node: Node, value: string) => string,
): Emitter<Node> {
  return (writer, node, emit) => {
    const value = writer.within(waiting(node), () => emit(node.value));
    writer.line(statement(writer, node, writer.value(value)));
    return NIL_TERM;
  };
}

const capture: Emitter<Capture> = (writer, { slot }) => {
  writer.store(slot, {
    name: `new ${writer.ref(Cell)}(${writer.value(writer.local(slot))})`,
    type: "any",
  });
  return NIL_TERM;
};

const makeClosure: Emitter<MakeClosure> = (writer, { prototype, sources }) => {
  const cells = writer.declare(`new Array(${sources.length})`).name;
  writer.line(
    sources
      .map(
        (source, index) =>
          `${cells}[${index}] = ${source >= 0 ? writer.variable(source) : upvalueCell(~source)};`,
      )
      .join(" "),
  );
  return writer.declare(`new ${writer.ref(Closure)}(${writer.ref(prototype)}, ${cells})`);
};

const concatenate: Emitter<Concatenate> = (writer, node, emit) => {
  const [a, b] = operandsOf(writer, node, emit).map((term) => writer.boxed(term));
  return orSlowPath(
    writer,
    node,
    writer.declare(`${writer.ref(joinShort)}(${a.name}, ${b.name})`),
    a,
    b,
  );
};

const toll: Emitter<Toll> = (writer, { units, fromDepth }) => {
  writer.line(
    `${fromDepth > 0 ? `if (depth >= ${fromDepth}) ` : ""}meter.pay(${writer.ref(units)});`,
  );
  return NIL_TERM;
};

export const VARIABLES_AND_OTHERS: Family = [
  [
    GetCaptured,
    (writer, { slot }: GetCaptured) => writer.declare(`${writer.variable(slot)}.value`),
  ],
  [
    SetCaptured,
    setting((writer, { slot }: SetCaptured, value) => `${writer.variable(slot)}.value = ${value};`),
  ],
  [
    SetUpvalue,
    setting((_, { index }: SetUpvalue, value) => `${upvalueCell(index)}.set(${value});`),
  ],
  [Capture, capture],
  [MakeClosure, makeClosure],
  [Concatenate, concatenate],
  [Toll, toll],
];
