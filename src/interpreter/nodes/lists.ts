import { first, pair, type Value } from "../../runtime/values.js";
import { SUSPEND, type Outcome, type Signal, type Single } from "../control/suspension.js";
import { varargsAt, type Frame } from "../model/frame.js";
import { ListOperation, type Expression, type OperandList, type Statement } from "./node.js";

export class Varargs implements Expression<Outcome> {
  constructor(readonly slot: number) {}

  evaluate(frame: Frame): Outcome {
    return varargsAt(frame, this.slot);
  }
}

export class FirstVararg implements Expression {
  constructor(readonly slot: number) {}

  evaluate(frame: Frame): Single {
    return first(varargsAt(frame, this.slot));
  }
}

/** The values of two or more expressions, for `return`. */
export class ValueList extends ListOperation<Outcome> implements Expression<Outcome> {
  evaluate(frame: Frame): Outcome {
    const { operands, rest } = this.list;
    if (rest !== undefined || operands.length > 3) return this.gather(frame);
    const a = operands[0].read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = operands[1].read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    if (operands.length === 2) return pair(a, b);
    const c = operands[2].read(frame);
    return c === SUSPEND ? this.pauseWith(frame, [a, b]) : [a, b, c];
  }

  apply(_frame: Frame, values: Value[]): Outcome {
    return values;
  }
}

/** Fills `count` slots from a list of expressions, adding nils or dropping values to fit. */
export class SetLocals extends ListOperation<undefined> implements Statement {
  constructor(
    readonly firstSlot: number,
    readonly count: number,
    list: OperandList,
  ) {
    super(list);
  }

  execute(frame: Frame): Signal {
    const { operands, rest } = this.list;
    if (rest === undefined || operands.length > 0) return this.gather(frame);
    const results = rest.read(frame);
    if (results === SUSPEND) return this.pauseWith(frame, []);
    return this.apply(frame, Array.isArray(results) ? results : [results]);
  }

  apply(frame: Frame, values: Value[]): undefined {
    for (let index = 0; index < this.count; index++) {
      frame[this.firstSlot + index] = index < values.length ? values[index] : undefined;
    }
  }
}
