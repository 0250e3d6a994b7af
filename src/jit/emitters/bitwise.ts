/** Integer formulas and bitwise operators, on 32-bit halves. V8 drops the halves that nothing uses. */
import type { Purpose } from "../../interpreter/model/site.js";
import { Bitwise } from "../../interpreter/nodes/bitwise.js";
import { CONSTANT, IntegerFormula, VARIABLE } from "../../interpreter/nodes/integer-formula.js";
import type { FormulaTerm } from "../../interpreter/nodes/integer-formula.js";
import type { Binary } from "../../interpreter/nodes/node.js";
import { highHalf, highOfProduct, highOfSum, Long, lowHalf } from "../../runtime/long.js";
import { isInteger } from "../../runtime/numbers.js";
import type { Value } from "../../runtime/values.js";
import { highOf, type Term } from "../terms.js";
import type { CodeWriter } from "../writer.js";
import { deoptimising, operandsOf, orSlowPath, speculates } from "./operands.js";
import type { Emitter, Family } from "./operands.js";

interface Halves {
  high: string;
  low: string;
  /** Set for a constant. */
  known?: Value;
}

const ZERO = "0";

// For a count from 0 to 63. JavaScript takes a count modulo 32.
const leftHigh = (high: number, low: number, count: number) =>
  count < 32 ? (high << count) | ((low >>> 1) >>> (31 - count)) : low << count;
const leftLow = (low: number, count: number) => (count < 32 ? low << count : 0);
const rightHigh = (high: number, count: number) => (count < 32 ? (high >>> count) | 0 : 0);
const rightLow = (high: number, low: number, count: number) =>
  count < 32 ? (low >>> count) | ((high << 1) << (31 - count)) : (high >>> count) | 0;

function halvesOf(writer: CodeWriter, term: Term, otherwise: () => string): Halves {
  if (term.type === "wide") return { high: highOf(term.name), low: term.name };
  const known = term.type === "float" ? undefined : (term.known?.value as Value);
  if (isInteger(known))
    return {
      high: highHalf(known) === 0 ? ZERO : writer.ref(highHalf(known)),
      low: writer.ref(lowHalf(known)),
      known,
    };
  const { name } = writer.boxed(term);
  const high = writer.declare().name;
  const low = writer.declare().name;
  const plain = `{ ${low} = ${name} | 0; ${high} = ${name} === ${low} >>> 0 ? 0 : floor(${name} / 2 ** 32) | 0; }`;
  if (term.type === "integer") {
    writer.line(plain);
  } else {
    writer.line(`if (isInteger(${name})) ${plain}`);
    writer.line(
      `else if (${name} instanceof ${writer.ref(Long)}) { ${low} = ${name}.low | 0; ${high} = ${name}.high | 0; }`,
    );
    writer.line(`else ${otherwise()}`);
  }
  return { high, low };
}

/** Writes a shift by a constant from 1 to 31 in line, since V8 inlines only so many calls. */
function shiftedBy(count: number, event: Purpose, { high, low }: Halves): [string, string] {
  if (event === "shl")
    return [`${high} << ${count} | ${low} >>> ${32 - count}`, `${low} << ${count}`];
  return [
    high === ZERO ? ZERO : `${high} >>> ${count}`,
    `${low} >>> ${count} | ${high} << ${32 - count}`,
  ];
}

function combine(
  writer: CodeWriter,
  event: Purpose,
  a: Halves,
  b: Halves,
  otherwise: () => string,
): Halves {
  const call = (callee: unknown, ...args: string[]) => `${writer.ref(callee)}(${args.join(", ")})`;
  const result = (high: string, low: string) => ({
    high: high === ZERO ? ZERO : writer.declare(high).name,
    low: writer.declare(low).name,
  });
  const isNarrow = a.high === ZERO && b.high === ZERO;
  switch (event) {
    case "band":
      return result(
        a.high === ZERO || b.high === ZERO ? ZERO : `${a.high} & ${b.high}`,
        `${a.low} & ${b.low}`,
      );
    case "bor":
      return result(isNarrow ? ZERO : `${a.high} | ${b.high}`, `${a.low} | ${b.low}`);
    case "bxor":
      return result(isNarrow ? ZERO : `${a.high} ^ ${b.high}`, `${a.low} ^ ${b.low}`);
    case "bnot":
      return result(`~${a.high}`, `~${a.low}`);
    case "add":
      return result(
        call(highOfSum, a.high, a.low, b.high, b.low, "0"),
        `(${a.low} + ${b.low}) | 0`,
      );
    case "sub":
      return result(
        call(highOfSum, a.high, a.low, `~${b.high}`, `~${b.low}`, "1"),
        `(${a.low} - ${b.low}) | 0`,
      );
    case "mul":
      return result(call(highOfProduct, a.high, a.low, b.high, b.low), `imul(${a.low}, ${b.low})`);
    default:
      if (typeof b.known === "number" && b.known > 0 && b.known < 32)
        return result(...shiftedBy(b.known, event, a));
      writer.line(`if (${b.high} !== 0 || ${b.low} >>> 0 > 63) ${otherwise()}`);
      return event === "shl"
        ? result(call(leftHigh, a.high, a.low, b.low), call(leftLow, a.low, b.low))
        : result(
            a.high === ZERO ? ZERO : call(rightHigh, a.high, b.low),
            call(rightLow, a.high, a.low, b.low),
          );
  }
}

function whole(writer: CodeWriter, { high, low }: Halves): Term {
  if (high === ZERO) return writer.declare(`${low} >>> 0`, "integer");
  return writer.declareWide(`${high} | 0`, `${low} | 0`);
}

const formula: Emitter<IntegerFormula> = (writer, node, emit) => {
  const { ordinary } = node;
  if (writer.misses.has(node)) return emit(ordinary);
  const otherwise = () => writer.restarting(node, (frame) => ordinary.read(frame));
  const compute = ({ kind, operand, left, right }: FormulaTerm): Halves => {
    if (kind === CONSTANT || kind === VARIABLE)
      return halvesOf(writer, emit(operand, true), otherwise);
    return combine(
      writer,
      (operand.node as Binary).site.purpose,
      compute(left),
      compute(right),
      otherwise,
    );
  };
  return whole(writer, compute(node.root));
};

const bitwise: Emitter<Bitwise> = (writer, node, emit) => {
  const [a, b] = operandsOf(writer, node, emit);
  const event = node.site.purpose;
  if (!writer.hasIntegers || !speculates(writer, node))
    return orSlowPath(writer, node, writer.declare(), a, b);
  const otherwise = () => deoptimising(writer, node, a, b);
  const left = halvesOf(writer, a, otherwise);
  const right = event === "bnot" ? left : halvesOf(writer, b, otherwise);
  return whole(writer, combine(writer, event, left, right, otherwise));
};

export const BITWISE_OPERATORS: Family = [
  [IntegerFormula, formula],
  [Bitwise, bitwise],
];
