/** Statements that run other statements, other than loops. */
import { first, isTruthy, type Results } from "../../runtime/values.js";
import { checkpoint } from "../checkpoint.js";
import { EVENTS } from "../events.js";
import { raise } from "../failure.js";
import { Cell, type Frame } from "../frame.js";
import { metamethod } from "../metatables.js";
import { closeNewest } from "../protection.js";
import type { Site } from "../site.js";
import { Jump, pause, SUSPEND, type Signal } from "../suspension.js";
import type { Operand, Statement, Step } from "./node.js";

export class Block implements Statement {
  constructor(private readonly steps: Step[]) {}

  execute(frame: Frame): Signal {
    return this.runFrom(frame, 0);
  }

  resume(frame: Frame, signal: Signal, index: number): Signal {
    return signal === undefined ? this.runFrom(frame, index + 1) : signal;
  }

  private runFrom(frame: Frame, index: number): Signal {
    const { steps } = this;
    for (; index < steps.length; index++) {
      const signal = steps[index].run(frame);
      if (signal === undefined) continue;
      return signal === SUSPEND && index + 1 < steps.length
        ? pause(this, frame, index, undefined)
        : signal;
    }
    return undefined;
  }
}

/** A block with labels. It owns the jumps that lead to them. */
export class LabeledBlock implements Statement {
  constructor(private readonly steps: Step[]) {}

  execute(frame: Frame): Signal {
    return this.resume(frame, undefined, -1);
  }

  resume(frame: Frame, signal: Signal, index: number): Signal {
    const { steps } = this;
    for (;;) {
      if (signal === undefined) index++;
      else if (signal instanceof Jump && signal.owner === this) index = signal.index;
      else return signal === SUSPEND ? pause(this, frame, index, undefined) : signal;
      if (index === steps.length) return undefined;
      signal = steps[index].run(frame);
    }
  }
}

/** `break`, `continue`, a forward `goto`, and a `return` of constants. */
export class Leave implements Statement {
  constructor(private readonly signal: Signal) {}

  execute(): Signal {
    return this.signal;
  }
}

/** It makes a loop, so it costs a step. */
export class BackwardGoto implements Statement {
  constructor(
    private readonly jump: Jump,
    private readonly site: Site,
  ) {}

  execute(frame: Frame): Signal {
    const { machine } = this.site;
    const isSuspended = --machine.fuel < 0 && checkpoint(frame, this.site) === SUSPEND;
    return isSuspended ? pause(this, frame, 0, undefined) : this.jump;
  }

  resume(): Signal {
    return this.jump;
  }
}

export class If implements Statement {
  constructor(
    private readonly condition: Operand,
    private readonly then: Step,
    private readonly otherwise: Step | undefined,
  ) {}

  execute(frame: Frame): Signal {
    const value = this.condition.read(frame);
    if (value === SUSPEND) return pause(this, frame, 0, undefined);
    return isTruthy(value) ? this.then.run(frame) : this.otherwise?.run(frame);
  }

  resume(frame: Frame, input: Results): Signal {
    return isTruthy(first(input)) ? this.then.run(frame) : this.otherwise?.run(frame);
  }
}

/** An `if` with `elseif`s. An `else` is one more body than there are conditions. */
export class IfChain implements Statement {
  constructor(
    private readonly conditions: Operand[],
    private readonly bodies: Step[],
  ) {}

  execute(frame: Frame): Signal {
    return this.chooseFrom(frame, 0);
  }

  resume(frame: Frame, input: Results, clause: number): Signal {
    return isTruthy(first(input))
      ? this.bodies[clause].run(frame)
      : this.chooseFrom(frame, clause + 1);
  }

  private chooseFrom(frame: Frame, clause: number): Signal {
    const { conditions, bodies } = this;
    for (; clause < conditions.length; clause++) {
      const value = conditions[clause].read(frame);
      if (value === SUSPEND) return pause(this, frame, clause, undefined);
      if (isTruthy(value)) break;
    }
    return clause < bodies.length ? bodies[clause].run(frame) : undefined;
  }
}

const IN_SCOPE = 0;
const CLOSING = 1;

/** The scope of a `<close>` variable. After an error it is left for a `Guard` to close. */
export class ClosingScope implements Statement {
  constructor(
    private readonly slot: number,
    private readonly name: string,
    private readonly body: Step,
    private readonly opening: Site,
    private readonly closing: Site,
  ) {}

  execute(frame: Frame): Signal {
    const content: unknown = frame[this.slot];
    const value = content instanceof Cell ? content.value : frame[this.slot];
    if (!isTruthy(value)) return this.body.run(frame);
    const { machine } = this.opening;
    if (metamethod(machine, value, EVENTS.close) === undefined) {
      return raise(frame, this.opening, `variable '${this.name}' got a non-closable value`);
    }
    (machine.thread.toClose ??= []).push(value);
    return this.resume(frame, this.body.run(frame));
  }

  resume(frame: Frame, signal: Signal, step = IN_SCOPE, held?: Signal): Signal {
    if (step === CLOSING) return held;
    if (signal === SUSPEND) return pause(this, frame, IN_SCOPE, undefined);
    const outcome = closeNewest(frame, this.closing, undefined);
    return outcome === SUSPEND ? pause(this, frame, CLOSING, signal) : signal;
  }
}
