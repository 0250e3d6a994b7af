/**
 * Bit twiddling such as `((x >> n) | (x << 32 - n)) & mask` leaves the range of a small integer at
 * almost every operator, and V8 would allocate each result. So a tree of integer operators over
 * variables and constants is first tried on 32-bit halves. That has no effects, so if a variable
 * turns out to hold something else, the ordinary nodes can start again.
 */
import { fromHalves, highOfProduct, highOfSum, Long } from "../../runtime/long.js";
import { isInteger } from "../../runtime/numbers.js";
import type { Value } from "../../runtime/values.js";
import type { Single } from "../control/suspension.js";
import type { Frame } from "../model/frame.js";
import type { Purpose } from "../model/site.js";
import { Binary, Operand, type Expression } from "./node.js";

export const CONSTANT = 0;
export const VARIABLE = 1;
const ADD = 2;
const SUBTRACT = 3;
const MULTIPLY = 4;
const AND = 5;
const OR = 6;
const XOR = 7;
const SHIFT_LEFT = 8;
const SHIFT_RIGHT = 9;

// prettier-ignore
const KINDS: Partial<Record<Purpose, number>> = {
  add: ADD, sub: SUBTRACT, mul: MULTIPLY, band: AND, bor: OR, bxor: XOR, shl: SHIFT_LEFT, shr: SHIFT_RIGHT,
};

/** An operator or a leaf, and its latest value. */
export class FormulaTerm {
  high = 0;
  low = 0;
  /** The terms that need computing are linked, children first, so that the walk needs no calls. */
  next: FormulaTerm = this;
  readonly first: FormulaTerm | undefined;
  readonly left: FormulaTerm;
  readonly right: FormulaTerm;

  constructor(
    readonly kind: number,
    readonly operand: Operand,
    left?: FormulaTerm,
    right?: FormulaTerm,
  ) {
    this.left = left ?? this;
    this.right = right ?? this;
    if (left?.first) left.next = right!.first ?? this;
    if (right?.first) right.next = this;
    this.first = kind === CONSTANT ? undefined : (left?.first ?? right?.first ?? this);
  }

  /** False if the value is not an integer. */
  load(value: Value): boolean {
    if (typeof value === "number") {
      const number = value * 1;
      this.high = Math.floor(number / 2 ** 32) | 0;
      this.low = number | 0;
      return Math.floor(number) - number === 0;
    }
    if (!(value instanceof Long)) return false;
    this.high = value.high;
    this.low = value.low;
    return true;
  }

  /** False for a shift count outside 1..63. */
  compute(): boolean {
    const { kind, left, right } = this;
    const { high, low } = left;
    if (kind >= SHIFT_LEFT) return right.high === 0 && this.shift(high, low, right.low);
    if (kind === AND) {
      this.high = high & right.high;
      this.low = low & right.low;
    } else if (kind === XOR) {
      this.high = high ^ right.high;
      this.low = low ^ right.low;
    } else if (kind === OR) {
      this.high = high | right.high;
      this.low = low | right.low;
    } else {
      this.calculate(high, low, right.high, right.low);
    }
    return true;
  }

  /** JavaScript takes a count modulo 32, so `-count` is `32 - count`. */
  private shift(high: number, low: number, count: number): boolean {
    if (this.kind === SHIFT_LEFT) {
      this.high = count < 32 ? (high << count) | (low >>> -count) : low << count;
      this.low = count < 32 ? low << count : 0;
    } else {
      this.high = count < 32 ? (high >>> count) | 0 : 0;
      this.low = count < 32 ? (low >>> count) | (high << -count) : (high >>> count) | 0;
    }
    return count > 0 && count < 64;
  }

  private calculate(aHigh: number, aLow: number, bHigh: number, bLow: number): void {
    if (this.kind === MULTIPLY) {
      this.high = highOfProduct(aHigh, aLow, bHigh, bLow);
      this.low = Math.imul(aLow, bLow);
    } else if (this.kind === ADD) {
      this.high = highOfSum(aHigh, aLow, bHigh, bLow, 0);
      this.low = (aLow + bLow) | 0;
    } else {
      this.high = highOfSum(aHigh, aLow, ~bHigh, ~bLow, 1);
      this.low = (aLow - bLow) | 0;
    }
  }
}

export class IntegerFormula implements Expression {
  constructor(
    readonly root: FormulaTerm,
    readonly ordinary: Operand,
  ) {}

  evaluate(frame: Frame): Single {
    const { root } = this;
    for (let term = root.first!; ; term = term.next) {
      const isDone = term.kind === VARIABLE ? term.load(term.operand.read(frame)!) : term.compute();
      if (isDone === false) return this.ordinary.read(frame);
      if (term === root) return fromHalves(root.high, root.low);
    }
  }
}

function termOf(operand: Operand): FormulaTerm | undefined {
  const { node, constant } = operand;
  if (node instanceof IntegerFormula) return node.root;
  if (node === undefined && !operand.isConstant) return new FormulaTerm(VARIABLE, operand);
  if (isInteger(constant!)) {
    const term = new FormulaTerm(CONSTANT, operand);
    term.load(constant);
    return term;
  }
  if (!(node instanceof Binary)) return undefined;
  const kind = KINDS[node.site.purpose];
  const left = kind === undefined ? undefined : termOf(node.left);
  const right = left && termOf(node.right);
  return right && new FormulaTerm(kind!, operand, left, right);
}

/** Whether the operand is likely to give an integer past 31 bits. */
function isWide({ node, constant }: Operand): boolean {
  if (node instanceof Binary) return KINDS[node.site.purpose]! >= AND;
  return node instanceof IntegerFormula || constant instanceof Long;
}

/** The operator with `left` and `right`, as a formula if that is worth while. */
export function withFormula(operator: Operand, left: Operand, right: Operand): Operand {
  const isNested = left.node !== undefined || right.node !== undefined;
  const isWorthIt = isWide(left) || isWide(right) || (isNested && isWide(operator));
  const root = isWorthIt ? termOf(operator) : undefined;
  return root ? Operand.of(new IntegerFormula(root, operator)) : operator;
}
