/** What all loops share, and `while`. A `repeat` is built as a `while` that ends in a test. */
import { first, isTruthy, type Results } from "../../runtime/values.js";
import { checkpoint, PROCEED } from "../checkpoint.js";
import type { Frame } from "../frame.js";
import type { Machine } from "../machine.js";
import type { Site } from "../site.js";
import { pause, SUSPEND, type Jump, type Signal } from "../suspension.js";
import type { Operand, Statement, Step } from "./node.js";

export interface LoopParts {
  body: Step;
  /** The signals of `break` and of `continue`. */
  exit: Jump;
  next: Jump;
  site: Site;
}

export abstract class Loop<Held> implements Statement {
  protected readonly body: Step;
  protected readonly next: Jump;
  protected readonly site: Site;
  protected readonly machine: Machine;
  private readonly exit: Jump;

  constructor({ body, exit, next, site }: LoopParts) {
    this.body = body;
    this.next = next;
    this.site = site;
    this.machine = site.machine;
    this.exit = exit;
  }

  abstract execute(frame: Frame): Signal;

  abstract resume(frame: Frame, input: Signal, step: number, held: Held): Signal;

  /**
   * For when `goesOn` says no, and after a resume. Gives `PROCEED` for another turn, and otherwise
   * the loop's own signal. `step` and `held` are what `resume` needs in order to come back here.
   */
  protected endTurn(frame: Frame, signal: Signal, step: number, held: Held): Signal {
    if (signal === undefined || signal === this.next) {
      signal = --this.machine.fuel < 0 ? checkpoint(frame, this.site) : PROCEED;
    }
    if (signal === SUSPEND) return pause(this, frame, step, held);
    return signal === this.exit ? undefined : signal;
  }
}

/** Whether the body ended in the usual way, with fuel for another turn, which is then paid for. */
export function goesOn(machine: Machine, signal: Signal): boolean {
  if (signal !== undefined || machine.fuel <= 0) return false;
  machine.fuel--;
  return true;
}

const IN_CONDITION = 0;
const IN_BODY = 1;

export class While extends Loop<undefined> {
  constructor(
    parts: LoopParts,
    private readonly condition: Operand,
  ) {
    super(parts);
  }

  execute(frame: Frame): Signal {
    const { condition, body, machine } = this;
    for (;;) {
      const value = condition.read(frame);
      if (value === SUSPEND) return pause(this, frame, IN_CONDITION, undefined);
      if (!isTruthy(value)) return undefined;
      const signal = body.run(frame);
      if (goesOn(machine, signal)) continue;
      const ending = this.endTurn(frame, signal, IN_BODY, undefined);
      if (ending !== PROCEED) return ending;
    }
  }

  resume(frame: Frame, input: Signal, step: number): Signal {
    if (step === IN_CONDITION && !isTruthy(first(input as Results))) return undefined;
    const ending = this.endTurn(
      frame,
      step === IN_BODY ? input : this.body.run(frame),
      IN_BODY,
      undefined,
    );
    return ending === PROCEED ? this.execute(frame) : ending;
  }
}
