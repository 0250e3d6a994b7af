/** Reading and writing variables, and making closures. Plain locals and upvalues are read by `Operand`. */
import { first, type Results, type Value } from "../../runtime/values.js";
import { Closure, type Prototype } from "../closure.js";
import { Cell, cellAt, closureOf, store, varargsAt, type Frame } from "../frame.js";
import { pause, SUSPEND, type Outcome, type Signal, type Single } from "../suspension.js";
import {
  ListOperation,
  type Expression,
  type ListExpression,
  type Operand,
  type OperandList,
  type Statement,
} from "./node.js";

/** A local of this function that a closure shares. */
export class GetCaptured implements Expression {
  constructor(private readonly slot: number) {}

  evaluate(frame: Frame): Single {
    return cellAt(frame, this.slot).value;
  }
}

export class Varargs implements ListExpression {
  constructor(private readonly slot: number) {}

  evaluate(frame: Frame): Single {
    return first(varargsAt(frame, this.slot));
  }

  evaluateAll(frame: Frame): Outcome {
    return varargsAt(frame, this.slot);
  }
}

export class SetLocal implements Statement {
  constructor(
    private readonly slot: number,
    private readonly value: Operand,
  ) {}

  execute(frame: Frame): Signal {
    const value = this.value.read(frame);
    if (value === SUSPEND) return pause(this, frame, 0, undefined);
    frame[this.slot] = value;
    return undefined;
  }

  resume(frame: Frame, input: Results): undefined {
    frame[this.slot] = first(input);
  }
}

export class SetCaptured implements Statement {
  constructor(
    private readonly slot: number,
    private readonly value: Operand,
  ) {}

  execute(frame: Frame): Signal {
    const value = this.value.read(frame);
    if (value === SUSPEND) return pause(this, frame, 0, undefined);
    cellAt(frame, this.slot).value = value;
    return undefined;
  }

  resume(frame: Frame, input: Results): undefined {
    cellAt(frame, this.slot).value = first(input);
  }
}

export class SetUpvalue implements Statement {
  constructor(
    private readonly index: number,
    private readonly value: Operand,
  ) {}

  execute(frame: Frame): Signal {
    const value = this.value.read(frame);
    if (value === SUSPEND) return pause(this, frame, 0, undefined);
    closureOf(frame).upvalues[this.index].value = value;
    return undefined;
  }

  resume(frame: Frame, input: Results): undefined {
    closureOf(frame).upvalues[this.index].value = first(input);
  }
}

/** Fills `count` slots from a list of expressions, adding nils or dropping values to fit. */
export class SetLocals extends ListOperation<undefined> implements Statement {
  /** The commonest list is a lone call. */
  private readonly source: ListExpression | undefined;

  constructor(
    private readonly firstSlot: number,
    private readonly count: number,
    list: OperandList,
  ) {
    super(list);
    const isLone = list.spreads && list.operands.length === 1;
    this.source = isLone ? (list.operands[0].node as ListExpression) : undefined;
  }

  execute(frame: Frame): Signal {
    if (this.source === undefined) return this.gather(frame, []);
    const results = this.source.evaluateAll(frame);
    if (results === SUSPEND) return this.pauseWith(frame, []);
    return this.apply(frame, Array.isArray(results) ? results : [results]);
  }

  protected apply(frame: Frame, values: Value[]): undefined {
    for (let index = 0; index < this.count; index++) {
      frame[this.firstSlot + index] = index < values.length ? values[index] : undefined;
    }
  }
}

/** Moves a variable that has just been declared into a fresh cell, for closures to share. */
export class Capture implements Statement {
  constructor(private readonly slot: number) {}

  execute(frame: Frame): undefined {
    store(frame, this.slot, new Cell(frame[this.slot]));
  }
}

/** Hands a top-level local on to the chunks that the REPL reads later. */
export class ShareLocal implements Statement {
  constructor(
    private readonly slot: number,
    private readonly name: string,
    private readonly shared: Map<string, Cell>,
  ) {}

  execute(frame: Frame): undefined {
    this.shared.set(this.name, cellAt(frame, this.slot));
  }
}

export class MakeClosure implements Expression {
  /** @param sources for each upvalue, a slot of this frame or the complement of one of its upvalues */
  constructor(
    private readonly prototype: Prototype,
    private readonly sources: number[],
  ) {}

  evaluate(frame: Frame): Single {
    const { sources } = this;
    const cells = new Array<Cell>(sources.length);
    for (let index = 0; index < sources.length; index++) {
      const source = sources[index];
      cells[index] = source >= 0 ? cellAt(frame, source) : closureOf(frame).upvalues[~source];
    }
    return new Closure(this.prototype, cells);
  }
}
