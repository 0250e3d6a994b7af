/** Reading and writing variables, and making closures. `Operand` and `Action` handle plain locals. */
import { first, type Results } from "../../runtime/values.js";
import { pause, SUSPEND, type Signal, type Single } from "../control/suspension.js";
import { Closure, type Prototype } from "../model/closure.js";
import { Cell, cellAt, closureOf, store, type Frame } from "../model/frame.js";
import type { Expression, Operand, Statement } from "./node.js";

/** A local of this function that a closure shares. */
export class GetCaptured implements Expression {
  constructor(readonly slot: number) {}

  evaluate(frame: Frame): Single {
    return cellAt(frame, this.slot).value;
  }
}

export class SetCaptured implements Statement {
  constructor(
    readonly slot: number,
    readonly value: Operand,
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
    readonly index: number,
    readonly value: Operand,
  ) {}

  execute(frame: Frame): Signal {
    const value = this.value.read(frame);
    if (value === SUSPEND) return pause(this, frame, 0, undefined);
    closureOf(frame).upvalues[this.index].set(value);
    return undefined;
  }

  resume(frame: Frame, input: Results): undefined {
    closureOf(frame).upvalues[this.index].set(first(input));
  }
}

/** Moves a variable that has just been declared into a fresh cell, for closures to share. */
export class Capture implements Statement {
  constructor(readonly slot: number) {}

  execute(frame: Frame): undefined {
    store(frame, this.slot, new Cell(frame[this.slot]));
  }
}

/** Hands a top-level local on to the chunks that the REPL reads later. */
export class ShareLocal implements Statement {
  constructor(
    readonly slot: number,
    readonly name: string,
    readonly shared: Map<string, Cell>,
  ) {}

  execute(frame: Frame): undefined {
    this.shared.set(this.name, cellAt(frame, this.slot));
  }
}

export class MakeClosure implements Expression {
  /** @param sources for each upvalue, a slot of this frame or `~index` of an upvalue of this function */
  constructor(
    readonly prototype: Prototype,
    readonly sources: number[],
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
