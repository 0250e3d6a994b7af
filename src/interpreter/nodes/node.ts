/** What evaluator nodes are, and how a parent holds its children. */
import { first, listOf, type Results, type Value } from "../../runtime/values.js";
import type { Closure } from "../closure.js";
import { siteOfFrame, type Frame } from "../frame.js";
import { FREE_LIST_LENGTH } from "../machine.js";
import type { Site } from "../site.js";
import {
  pause,
  SUSPEND,
  type Outcome,
  type Signal,
  type Single,
  type Suspend,
} from "../suspension.js";

/** Only a call or `...` in a place that takes all of its values has `Outcome` for its result. */
export interface Expression<Result extends Signal = Single> {
  evaluate(frame: Frame): Result;
}

export interface Statement {
  execute(frame: Frame): Signal;
}

/**
 * A child expression. Locals, constants and upvalues are read in place, with no call. For any other
 * the method is looked up once, here: a lookup among so many classes costs as much as the call.
 */
export class Operand<out Result extends Signal = Single> {
  private constructor(
    readonly slot: number,
    private readonly node: object | undefined,
    private readonly method: ((frame: Frame) => Result) | undefined,
    private readonly upvalue: number,
    readonly constant: Result | undefined,
  ) {}

  static local(slot: number): Operand {
    return new Operand<Single>(slot, undefined, undefined, -1, undefined);
  }

  static upvalue(index: number): Operand {
    return new Operand<Single>(-1, undefined, undefined, index, undefined);
  }

  static constant<Result extends Signal>(value: Result): Operand<Result> {
    return new Operand(-1, undefined, undefined, -1, value);
  }

  static of<Result extends Signal>(node: Expression<Result>): Operand<Result> {
    return new Operand(-1, node, node.evaluate, -1, undefined);
  }

  static executing(node: Statement): Operand<Signal> {
    return new Operand(-1, node, node.execute, -1, undefined);
  }

  get isConstant(): boolean {
    return this.slot < 0 && this.isStable;
  }

  /** Whether no other code can change what it gives, so that it may be read late, or twice. */
  get isStable(): boolean {
    return this.node === undefined && this.upvalue < 0;
  }

  read(frame: Frame): Result | Value {
    if (this.slot >= 0) return frame[this.slot];
    if (this.method !== undefined) return this.method.call(this.node, frame);
    // This is `closureOf(frame)`, which V8 would not inline on a path that is seldom taken.
    return this.upvalue < 0 ? this.constant : (frame[0] as Closure).upvalues[this.upvalue].value;
  }
}

/**
 * A node that evaluates its operands in order and then acts on them. Each subclass has its own fast
 * path. When an operand suspends, it calls `pauseWith`, and from there on the work is done here, in
 * general form. So this is the one place that must neither repeat nor lose an operand.
 */
export abstract class Operation<Result extends Signal> {
  /** A last operand, after `operands`, all of whose values count. */
  protected get rest(): Operand<Outcome> | undefined {
    return undefined;
  }

  protected abstract get operands(): readonly Operand[];

  protected abstract apply(frame: Frame, values: Value[]): Result | Suspend;

  /** @param values those of the operands before the one that suspended */
  protected pauseWith(frame: Frame, values: Value[]): Suspend {
    return pause(this, frame, 0, values);
  }

  resume(frame: Frame, input: Results, _step: number, values: Value[]): Result | Suspend {
    if (values.length === this.operands.length) {
      return this.apply(frame, spread(frame, values, input));
    }
    values.push(first(input));
    return this.gather(frame, values);
  }

  protected gather(frame: Frame, values: Value[]): Result | Suspend {
    const { operands, rest } = this;
    while (values.length < operands.length) {
      const value = operands[values.length].read(frame);
      if (value === SUSPEND) return this.pauseWith(frame, values);
      values.push(value);
    }
    if (rest === undefined) return this.apply(frame, values);
    const results = rest.read(frame);
    return results === SUSPEND
      ? this.pauseWith(frame, values)
      : this.apply(frame, spread(frame, values, results));
  }
}

/** `values` and then `rest`. The result may be either of them, so it must not be changed. */
export function spread(frame: Frame, values: Value[], rest: Results): Value[] {
  if (values.length === 0) return listOf(rest);
  if (!Array.isArray(rest)) {
    values.push(rest);
    return values;
  }
  if (rest.length > FREE_LIST_LENGTH) siteOfFrame(frame).machine.noteList(rest.length);
  for (let index = 0; index < rest.length; index++) values.push(rest[index]);
  return values;
}

/** An operation on a list of expressions, which needs no fast path of its own. */
export abstract class ListOperation<Result extends Signal> extends Operation<Result> {
  constructor(protected readonly list: OperandList) {
    super();
  }

  protected get operands(): readonly Operand[] {
    return this.list.operands;
  }

  protected override get rest(): Operand<Outcome> | undefined {
    return this.list.rest;
  }
}

export interface OperandList {
  operands: Operand[];
  /** The last expression, if it is a call or `...`. */
  rest: Operand<Outcome> | undefined;
}

export abstract class Unary<Result extends Signal = Single> extends Operation<Result> {
  constructor(protected readonly operand: Operand) {
    super();
  }

  protected get operands(): readonly Operand[] {
    return [this.operand];
  }
}

export abstract class Binary extends Operation<Single> implements Expression {
  constructor(
    protected readonly left: Operand,
    protected readonly right: Operand,
    protected readonly site: Site,
  ) {
    super();
  }

  protected get operands(): readonly Operand[] {
    return [this.left, this.right];
  }

  protected apply(frame: Frame, values: Value[]): Single {
    return this.slowPath(frame, values[0], values[1]);
  }

  abstract evaluate(frame: Frame): Single;

  /** The whole operation, for any two values. */
  protected abstract slowPath(frame: Frame, a: Value, b: Value): Single;
}
