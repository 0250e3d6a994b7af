/** Arithmetic specialised by each operator's type feedback, with floats left unboxed. */
import type { ArithmeticEvent } from "../../interpreter/model/events.js";
import { Arithmetic } from "../../interpreter/nodes/arithmetic.js";
import { FLOATS, INTEGERS, OTHERS } from "../../interpreter/nodes/node.js";
import * as int64 from "../../runtime/long.js";
import { float, floatModulo, pow } from "../../runtime/numbers.js";
import { Float, isNumber } from "../../runtime/values.js";
import { isNumeric, type Term } from "../terms.js";
import type { CodeWriter } from "../writer.js";
import { deoptimising, ifDoubles, operandsOf, orSlowPath, speculates } from "./operands.js";
import type { Emitter, Family } from "./operands.js";

type Formula = (a: string, b: string, writer: CodeWriter) => string;

const calling =
  (callee: (a: number, b: number) => unknown): Formula =>
  (a, b, writer) =>
    `${writer.ref(callee)}(${a}, ${b})`;

const ON_FLOATS: Record<ArithmeticEvent, Formula> = {
  add: (a, b) => `${a} + ${b}`,
  sub: (a, b) => `${a} - ${b}`,
  mul: (a, b) => `${a} * ${b}`,
  div: (a, b) => `${a} / ${b}`,
  idiv: (a, b) => `floor(${a} / ${b})`,
  mod: calling(floatModulo),
  pow: calling(pow),
  unm: (a) => `-${a}`,
};

/** For dialects without integers. */
const ON_NUMBERS: Record<ArithmeticEvent, Formula> = {
  ...ON_FLOATS,
  mod: (a, b) => `${a} - floor(${a} / ${b}) * ${b}`,
};

/** Adding 0 turns -0 into 0. */
const ON_INTEGERS: Partial<Record<ArithmeticEvent, Formula>> = {
  add: ON_FLOATS.add,
  sub: ON_FLOATS.sub,
  mul: (a, b) => `${a} * ${b} + 0`,
  idiv: (a, b) => `floor(${a} / ${b}) + 0`,
  mod: (a, b, writer) =>
    `${a} >= 0 && ${b} > 0 && ${a} < 2 ** 31 && ${b} < 2 ** 31 ? (${a} | 0) % (${b} | 0) | 0 : ${calling(int64.modulo)(a, b, writer)}`,
  unm: (a) => `0 - ${a}`,
};

const divides = (event: ArithmeticEvent) => event === "idiv" || event === "mod";
const overflows = ({ name }: Term) => `${name} >= 2 ** 53 || ${name} <= -(2 ** 53)`;

/** Emits a type guard for each operand, and records the type of those that are locals. */
function expect(
  writer: CodeWriter,
  type: "integer" | "number",
  terms: Term[],
  otherwise: () => string,
): void {
  const unknown = terms.filter((term) => term.type !== type);
  if (unknown.length === 0) return;
  const test = ({ name }: Term) =>
    type === "integer" ? `isInteger(${name})` : `typeof ${name} === "number"`;
  writer.line(`if (!(${unknown.map(test).join(" && ")})) ${otherwise()}`);
  for (const { slot } of unknown) if (slot !== undefined) writer.types![slot] = type;
}

function onIntegers(
  writer: CodeWriter,
  event: ArithmeticEvent,
  a: Term,
  b: Term,
  otherwise: () => string,
): Term {
  expect(writer, "integer", [a, b], otherwise);
  if (divides(event) && !b.known?.value) writer.line(`if (${b.name} === 0) ${otherwise()}`);
  const result = writer.declare(ON_INTEGERS[event]!(a.name, b.name, writer), "integer");
  if (!divides(event) && event !== "unm") writer.line(`if (${overflows(result)}) ${otherwise()}`);
  return result;
}

function double(writer: CodeWriter, term: Term, otherwise: () => string): string {
  if (isNumeric(term)) return term.name;
  const { name } = writer.declare();
  writer.line(`if (typeof ${term.name} === "number") ${name} = +${term.name};`);
  writer.line(
    `else if (${term.name} instanceof ${writer.ref(Float)}) ${name} = +${term.name}.value;`,
  );
  writer.line(`else ${otherwise()}`);
  return name;
}

function onFloats(
  writer: CodeWriter,
  event: ArithmeticEvent,
  a: Term,
  b: Term,
  otherwise: () => string,
): Term {
  const x = double(writer, a, otherwise);
  const y = b === a ? x : double(writer, b, otherwise);
  if (event in ON_INTEGERS && a.type !== "float" && b.type !== "float") {
    const tests = [a, b]
      .filter(({ type }) => type !== "integer")
      .map(({ name }) => `isInteger(${name})`);
    writer.line(`if (${tests.join(" && ")}) ${otherwise()}`);
  }
  return writer.declare(ON_FLOATS[event](x, y, writer), "float");
}

/** For an operator that meets integers and floats by turns, as in programs written before Lua had both. */
function onEither(
  writer: CodeWriter,
  node: Arithmetic,
  event: ArithmeticEvent,
  a: Term,
  b: Term,
): Term {
  const result = writer.declare();
  const { name } = result;
  if (event in ON_INTEGERS && a.type !== "float" && b.type !== "float") {
    const tests = [a, b].map((term) =>
      term.type === "integer" ? "true" : `isInteger(${term.name})`,
    );
    const onIntegers = ON_INTEGERS[event]!(a.name, b.name, writer);
    writer.line(`if (${tests.join(" && ")}) {`);
    if (divides(event)) writer.line(`if (${b.name} !== 0) ${name} = ${onIntegers};`);
    else writer.line(`${name} = ${onIntegers}; if (${overflows(result)}) ${name} = undefined;`);
    writer.line("} else");
  }

  const onFloats = `${writer.ref(float)}(${ON_FLOATS[event]("x", "y", writer)})`;
  writer.line(`{ ${ifDoubles(writer, a, b)} ${name} = ${onFloats}; }`);
  return orSlowPath(writer, node, result, a, b);
}

function onAnything(
  writer: CodeWriter,
  node: Arithmetic,
  event: ArithmeticEvent,
  left: Term,
  right: Term,
): Term {
  const a = writer.boxed(left);
  const b = right === left ? a : writer.boxed(right);
  const test = writer.ref(isNumber);
  const operator = writer.ref(writer.machine.dialect.operators[event]);
  const result = writer.declare(
    `${test}(${a.name}) && ${test}(${b.name}) ? ${operator}(${a.name}, ${b.name}) : undefined`,
  );
  return orSlowPath(writer, node, result, a, b);
}

const arithmetic: Emitter<Arithmetic> = (writer, node, emit) => {
  const event = node.site.purpose as ArithmeticEvent;
  const [a, right] = operandsOf(writer, node, emit);
  const b = event === "unm" ? a : right;
  const otherwise = () => deoptimising(writer, node, a, right);
  const areIntegers = a.type === "integer" && b.type === "integer";
  const hasFloat = a.type === "float" || b.type === "float" || !(event in ON_INTEGERS);
  const isSure = isNumeric(a) && isNumeric(b) && (hasFloat || !writer.hasIntegers);
  if (!isSure && !speculates(writer, node)) {
    const meetsNumbers = writer.hasIntegers && (node.seen & OTHERS) === 0;
    return (meetsNumbers ? onEither : onAnything)(writer, node, event, a, b);
  }

  if (!writer.hasIntegers) {
    expect(writer, "number", [a, b], otherwise);
    return writer.declare(ON_NUMBERS[event](a.name, b.name, writer), "number");
  }
  if (!hasFloat && !areIntegers && node.seen === (INTEGERS | FLOATS))
    return onEither(writer, node, event, a, b);
  const isFloat = hasFloat || (!areIntegers && (node.seen & FLOATS) !== 0);
  return (isFloat ? onFloats : onIntegers)(writer, event, a, b, otherwise);
};

export const ARITHMETIC: Family = [[Arithmetic, arithmetic]];
