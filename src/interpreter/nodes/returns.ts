/** `return` gives the results as its signal. A lone nil goes as a list, since undefined means "go on". */
import { first, type Results, type Value } from "../../runtime/values.js";
import type { Frame } from "../frame.js";
import { pause, SUSPEND, type Signal } from "../suspension.js";
import { ListOperation, type ListExpression, type Operand, type Statement } from "./node.js";

export const ONE_NIL: Value[] = [undefined];

export class ReturnOne implements Statement {
  constructor(private readonly value: Operand) {}

  execute(frame: Frame): Signal {
    const value = this.value.read(frame);
    if (value === SUSPEND) return pause(this, frame, 0, undefined);
    return value === undefined ? ONE_NIL : value;
  }

  resume(_frame: Frame, input: Results): Signal {
    return first(input) ?? ONE_NIL;
  }
}

/** Of a lone call or `...`. */
export class ReturnAll implements Statement {
  constructor(private readonly values: ListExpression) {}

  execute(frame: Frame): Signal {
    const results = this.values.evaluateAll(frame);
    if (results === SUSPEND) return pause(this, frame, 0, undefined);
    return results === undefined ? ONE_NIL : results;
  }

  resume(_frame: Frame, input: Results): Signal {
    return input ?? ONE_NIL;
  }
}

/** Of two or more expressions. */
export class ReturnList extends ListOperation<Signal> implements Statement {
  execute(frame: Frame): Signal {
    const { operands, spreads } = this.list;
    if (spreads || operands.length > 3) return this.gather(frame, []);
    const a = operands[0].read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = operands[1].read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    if (operands.length === 2) return [a, b];
    const c = operands[2].read(frame);
    return c === SUSPEND ? this.pauseWith(frame, [a, b]) : [a, b, c];
  }

  protected apply(_frame: Frame, values: Value[]): Signal {
    return values;
  }
}
