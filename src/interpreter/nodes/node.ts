import { blankList, first, joined, listOf, NO_VALUES, pair } from "../../runtime/values.js";
import type { Results, Value } from "../../runtime/values.js";
import { FREE_LIST_LENGTH } from "../control/budget.js";
import { pause, SUSPEND } from "../control/suspension.js";
import type { Outcome, Signal, Single, Suspend } from "../control/suspension.js";
import type { Closure } from "../model/closure.js";
import { Cell, siteOfFrame, type Frame } from "../model/frame.js";
import type { Site } from "../model/site.js";

/** Only a call or `...` in a place that takes all of its values has `Outcome` for its result. */
export interface Expression<Result extends Signal = Single> {
  evaluate(frame: Frame): Result;
}

export interface Statement {
  execute(frame: Frame): Signal;
}

const NO_CELL = new Cell(undefined);
/** By slot. All code shares them, so they stay in the processor's cache. */
const LOCALS: Operand[] = [];

/**
 * A child expression. Locals, constants and upvalues are read in place, with no call. For any other
 * child the method is looked up once, here: a lookup among so many classes costs as much as the call.
 */
export class Operand<out Result extends Signal = Single> {
  /** @param cell holds a constant, or is the upvalue of code that is bound to one closure */
  private constructor(
    readonly slot: number,
    readonly method: ((frame: Frame) => Result) | undefined,
    readonly node: object | undefined,
    readonly upvalue: number,
    public cell: Cell<Result | undefined>,
    readonly isConstant = false,
  ) {}

  static local(slot: number): Operand {
    return (LOCALS[slot] ??= new Operand<Single>(slot, undefined, undefined, -1, NO_CELL));
  }

  static upvalue(index: number): Operand {
    return new Operand<Single>(-1, undefined, undefined, index, NO_CELL);
  }

  static bound(cell: Cell): Operand {
    return new Operand<Single>(-1, undefined, undefined, -1, cell);
  }

  static constant<Result extends Signal>(value: Result): Operand<Result> {
    return new Operand(-1, undefined, undefined, -1, new Cell(value), true);
  }

  static of<Result extends Signal>(node: Expression<Result>): Operand<Result> {
    return new Operand(-1, node.evaluate, node, -1, NO_CELL);
  }

  static executing(node: Statement): Operand<Signal> {
    return new Operand(-1, node.execute, node, -1, NO_CELL);
  }

  get constant(): Result | undefined {
    return this.isConstant ? this.cell.value : undefined;
  }

  /** Whether no other code can change its value, so that it may be read late, or twice. */
  get isStable(): boolean {
    return this.slot >= 0 || this.isConstant;
  }

  read(frame: Frame): Result | Value {
    if (this.slot >= 0) return frame[this.slot];
    if (this.method !== undefined) return this.method.call(this.node, frame);
    if (this.upvalue < 0) return this.cell.value;
    // This is `closureOf(frame)`, which V8 would not inline on a path that is seldom taken.
    return (frame[0] as Closure).upvalues[this.upvalue].value;
  }
}

export const NIL = Operand.constant(undefined);

/**
 * A node that evaluates its operands in order and then acts on them. Each subclass has its own fast
 * path. When an operand suspends, the subclass calls `pauseWith`, and this class finishes the work
 * generically. So this is the one place that must neither repeat nor lose an operand.
 */
export abstract class Operation<Result extends Signal> {
  /** A final call or `...` after `operands`, which keeps all its values. */
  get rest(): Operand<Outcome> | undefined {
    return undefined;
  }

  abstract get operands(): readonly Operand[];

  abstract apply(frame: Frame, values: Value[]): Result | Suspend;

  applyWithRest(frame: Frame, values: Value[], rest: Results): Result | Suspend {
    return this.apply(frame, spread(frame, values, rest));
  }

  /** @param values the results of the operands before the suspended one */
  protected pauseWith(frame: Frame, values: Value[]): Suspend {
    return pause(this, frame, 0, values.length === 0 ? NO_VALUES : values);
  }

  resume(frame: Frame, input: Results, _stage: number, values: Value[]): Result | Suspend {
    const done = values.length;
    if (done === this.operands.length) return this.applyWithRest(frame, values, input);
    // V8 would give a short list room for sixteen more.
    if (done < 2) values = done === 0 ? [first(input)] : pair(values[0], first(input));
    else values.push(first(input));
    return this.gatherFrom(done + 1, frame, values);
  }

  protected gather(frame: Frame): Result | Suspend {
    const { length } = this.operands;
    return this.gatherFrom(0, frame, length === 0 ? [] : blankList(length));
  }

  private gatherFrom(index: number, frame: Frame, values: Value[]): Result | Suspend {
    const { operands, rest } = this;
    for (; index < operands.length; index++) {
      const value = operands[index].read(frame);
      if (value === SUSPEND) return this.pauseWith(frame, values.slice(0, index));
      values[index] = value;
    }
    if (rest === undefined) return this.apply(frame, values);
    const results = rest.read(frame);
    return results === SUSPEND
      ? this.pauseWith(frame, values)
      : this.applyWithRest(frame, values, results);
  }
}

/** `values` and then `rest`. The result may be `rest` itself, so it must not be changed. */
export function spread(frame: Frame, values: Value[], rest: Results): Value[] {
  if (values.length === 0) return listOf(rest);
  if (!Array.isArray(rest)) return joined(values, [rest]);
  if (rest.length > FREE_LIST_LENGTH) siteOfFrame(frame).machine.memory.noteList(rest.length);
  return joined(values, rest);
}

/** An operation on a list of expressions, which needs no fast path of its own. */
export abstract class ListOperation<Result extends Signal> extends Operation<Result> {
  constructor(readonly list: OperandList) {
    super();
  }

  get operands(): readonly Operand[] {
    return this.list.operands;
  }

  override get rest(): Operand<Outcome> | undefined {
    return this.list.rest;
  }
}

export interface OperandList {
  operands: Operand[];
  /** The last expression, if it is a call or `...`. */
  rest: Operand<Outcome> | undefined;
}

export abstract class Unary<Result extends Signal = Single> extends Operation<Result> {
  constructor(readonly operand: Operand) {
    super();
  }

  get operands(): readonly Operand[] {
    return [this.operand];
  }
}

/** Flags for `seen`: two plain integers, two numbers of which one is a float, and anything else. */
export const INTEGERS = 1;
export const FLOATS = 2;
export const OTHERS = 4;

export abstract class Binary extends Operation<Single> implements Expression {
  /** Type feedback for the JIT. */
  seen = 0;

  constructor(
    readonly left: Operand,
    readonly right: Operand,
    readonly site: Site,
  ) {
    super();
  }

  get operands(): readonly Operand[] {
    return [this.left, this.right];
  }

  apply(frame: Frame, values: Value[]): Single {
    return this.slowPath(frame, values[0], values[1]);
  }

  abstract evaluate(frame: Frame): Single;

  /** The whole operation, for any two values. */
  abstract slowPath(frame: Frame, a: Value, b: Value): Single;
}
