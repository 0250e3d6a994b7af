/** What evaluator nodes are, and how a parent holds its children. */
import { first, listOf, type Results, type Value } from "../../runtime/values.js";
import { closureOf, siteOfFrame, type Frame } from "../frame.js";
import type { Site } from "../site.js";
import {
  pause,
  SUSPEND,
  type Outcome,
  type Signal,
  type Single,
  type Suspend,
} from "../suspension.js";

export interface Expression {
  evaluate(frame: Frame): Single;
}

/** A call or `...`, which can give any number of values. */
export interface ListExpression extends Expression {
  evaluateAll(frame: Frame): Outcome;
}

export interface Statement {
  execute(frame: Frame): Signal;
}

/**
 * A child expression. Locals, constants and upvalues are read in place, with no call. For any other
 * the method is looked up once, here: a lookup among so many classes costs as much as the call.
 */
export class Operand {
  private readonly method: Expression["evaluate"] | undefined;

  private constructor(
    readonly slot: number,
    readonly node: Expression | undefined,
    private readonly upvalue: number,
    readonly constant: Value,
  ) {
    this.method = node?.evaluate;
  }

  static local(slot: number): Operand {
    return new Operand(slot, undefined, -1, undefined);
  }

  static of(node: Expression): Operand {
    return new Operand(-1, node, -1, undefined);
  }

  static upvalue(index: number): Operand {
    return new Operand(-1, undefined, index, undefined);
  }

  static constant(value: Value): Operand {
    return new Operand(-1, undefined, -1, value);
  }

  get isConstant(): boolean {
    return this.slot < 0 && this.node === undefined && this.upvalue < 0;
  }

  /** Whether no other code can change what it gives, so that it may be read late, or twice. */
  get isStable(): boolean {
    return this.node === undefined && this.upvalue < 0;
  }

  read(frame: Frame): Single {
    if (this.slot >= 0) return frame[this.slot];
    if (this.method !== undefined) return this.method.call(this.node, frame);
    return this.upvalue < 0 ? this.constant : closureOf(frame).upvalues[this.upvalue].value;
  }
}

/** A child statement. As in `Operand`, its method is looked up once. A line hook can wrap it in place. */
export class Step {
  isWrapped = false;
  /** Set if it starts a statement of the source. */
  site: Site | undefined = undefined;
  /** Set if it is the body of a loop. */
  loopSite: Site | undefined = undefined;
  private method: Statement["execute"];

  constructor(private node: Statement) {
    this.method = node.execute;
  }

  run(frame: Frame): Signal {
    return this.method.call(this.node, frame);
  }

  wrap(wrapper: (inner: Statement) => Statement): void {
    this.isWrapped = true;
    this.node = wrapper(this.node);
    this.method = this.node.execute;
  }
}

/** Lists longer than this cost steps to copy. */
const FREE_LIST_LENGTH = 64;

/**
 * A node that evaluates its operands in order and then acts on them. Each subclass has its own fast
 * path. When an operand suspends, it calls `pauseWith`, and from there on the work is done here, in
 * general form. So this is the one place that must neither repeat nor lose an operand.
 */
export abstract class Operation<Result extends Signal> {
  /** Whether the last operand is a `ListExpression`, all of whose values count. */
  protected get spreads(): boolean {
    return false;
  }

  protected abstract get operands(): readonly Operand[];

  protected abstract apply(frame: Frame, values: Value[]): Result | Suspend;

  /** @param values those of the operands before the one that suspended */
  protected pauseWith(frame: Frame, values: Value[]): Suspend {
    return pause(this, frame, 0, values);
  }

  resume(frame: Frame, input: Results, _step: number, values: Value[]): Result | Suspend {
    if (this.spreads && values.length === this.operands.length - 1) {
      return this.apply(frame, spread(frame, values, input));
    }
    values.push(first(input));
    return this.gather(frame, values);
  }

  protected gather(frame: Frame, values: Value[]): Result | Suspend {
    const { operands, spreads } = this;
    const singles = spreads ? operands.length - 1 : operands.length;
    while (values.length < singles) {
      const value = operands[values.length].read(frame);
      if (value === SUSPEND) return this.pauseWith(frame, values);
      values.push(value);
    }
    if (!spreads) return this.apply(frame, values);
    const rest = (operands[singles].node as ListExpression).evaluateAll(frame);
    return rest === SUSPEND
      ? this.pauseWith(frame, values)
      : this.apply(frame, spread(frame, values, rest));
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

  protected override get spreads(): boolean {
    return this.list.spreads;
  }
}

export interface OperandList {
  operands: Operand[];
  spreads: boolean;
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
