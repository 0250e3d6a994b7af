/** Expressions that choose what to evaluate. A last operand needs no continuation. */
import { first, isTruthy, type Results, type Value } from "../../runtime/values.js";
import { pause, SUSPEND, type Single } from "../control/suspension.js";
import type { Frame } from "../model/frame.js";
import { Unary, type Expression, type Operand } from "./node.js";

export class Not extends Unary implements Expression {
  evaluate(frame: Frame): Single {
    const value = this.operand.read(frame);
    return value === SUSPEND ? this.pauseWith(frame, []) : !isTruthy(value);
  }

  apply(_frame: Frame, [value]: Value[]): Single {
    return !isTruthy(value);
  }
}

export class And implements Expression {
  constructor(
    readonly left: Operand,
    readonly right: Operand,
  ) {}

  evaluate(frame: Frame): Single {
    const value = this.left.read(frame);
    if (value === SUSPEND) return pause(this, frame, 0, undefined);
    return isTruthy(value) ? this.right.read(frame) : value;
  }

  resume(frame: Frame, input: Results): Single {
    return isTruthy(first(input)) ? this.right.read(frame) : first(input);
  }
}

export class Or implements Expression {
  constructor(
    readonly left: Operand,
    readonly right: Operand,
  ) {}

  evaluate(frame: Frame): Single {
    const value = this.left.read(frame);
    if (value === SUSPEND) return pause(this, frame, 0, undefined);
    return isTruthy(value) ? value : this.right.read(frame);
  }

  resume(frame: Frame, input: Results): Single {
    return isTruthy(first(input)) ? first(input) : this.right.read(frame);
  }
}

/** `if … then … else …`, with one more value than conditions. */
export class Choice implements Expression {
  constructor(
    readonly conditions: Operand[],
    readonly values: Operand[],
  ) {}

  evaluate(frame: Frame): Single {
    return this.chooseFrom(frame, 0);
  }

  resume(frame: Frame, input: Results, clause: number): Single {
    return isTruthy(first(input))
      ? this.values[clause].read(frame)
      : this.chooseFrom(frame, clause + 1);
  }

  private chooseFrom(frame: Frame, clause: number): Single {
    for (; clause < this.conditions.length; clause++) {
      const value = this.conditions[clause].read(frame);
      if (value === SUSPEND) return pause(this, frame, clause, undefined);
      if (isTruthy(value)) break;
    }
    return this.values[clause].read(frame);
  }
}

/** Evaluates stages in turn, each of which finds the value of the one before in a slot. */
export class Pipeline implements Expression {
  constructor(
    readonly stages: Operand[],
    readonly slot: number,
  ) {}

  evaluate(frame: Frame): Single {
    return this.runFrom(frame, 0, undefined);
  }

  resume(frame: Frame, input: Results, stage: number): Single {
    return this.runFrom(frame, stage + 1, first(input));
  }

  private runFrom(frame: Frame, stage: number, value: Single): Single {
    for (; stage < this.stages.length; stage++) {
      frame[this.slot] = value!;
      value = this.stages[stage].read(frame);
      if (value === SUSPEND) return pause(this, frame, stage, undefined);
    }
    return value;
  }
}
