import { runActions, type Action } from "../control/actions.js";
import { PROCEED, safepoint } from "../control/safepoint.js";
import { pause, SUSPEND, type Jump, type Signal } from "../control/suspension.js";
import type { Machine } from "../machine.js";
import type { Frame } from "../model/frame.js";
import type { Site } from "../model/site.js";
import type { Statement } from "./node.js";

export interface LoopParts {
  body: Action | undefined;
  /** The signals of `break` and of `continue`. */
  exit: Jump;
  next: Jump;
  site: Site;
}

/** A loop as the JIT has compiled it. `a`, `b` and `c` are the loop's current state. */
export type CompiledLoop = (frame: Frame, a?: unknown, b?: number, c?: number) => Signal;

export abstract class Loop<Held> implements Statement {
  compiled: CompiledLoop | undefined = undefined;
  /** For the JIT: how often the loop has started. Capped to stay a small integer in V8. */
  starts = 0;
  readonly body: Action | undefined;
  readonly next: Jump;
  readonly site: Site;
  readonly machine: Machine;
  readonly exit: Jump;

  constructor({ body, exit, next, site }: LoopParts) {
    this.body = body;
    this.next = next;
    this.site = site;
    this.machine = site.machine;
    this.exit = exit;
  }

  protected noteStart(): void {
    if (this.starts < 2 ** 29) this.starts++;
  }

  abstract execute(frame: Frame): Signal;

  /** Continues the loop from a state as `compiled` takes it. */
  abstract goOn(frame: Frame, a?: unknown, b?: number, c?: number): Signal;

  abstract resume(frame: Frame, input: Signal, stage: number, held: Held): Signal;

  /**
   * Called when `goesOn` is false, and after a resume. Gives `PROCEED` for another turn, and otherwise the
   * loop's own signal. `stage` and `held` are what `resume` needs in order to come back here.
   */
  protected endTurn(frame: Frame, signal: Signal, stage: number, held: Held): Signal {
    if (signal === undefined || signal === this.next) {
      signal = this.machine.meter.takeStep() ? PROCEED : safepoint(frame, this.site);
    }
    if (signal === SUSPEND) return pause(this, frame, stage, held);
    return signal === this.exit ? undefined : signal;
  }
}

/** Whether the body ended in the usual way, with fuel for another turn, which is then paid for. */
export function goesOn(machine: Machine, signal: Signal): boolean {
  return signal === undefined && machine.meter.tryStep();
}

/** `while` and `repeat`, whose test is a part of the body. */
export class Forever extends Loop<undefined> {
  execute(frame: Frame): Signal {
    this.noteStart();
    return this.goOn(frame);
  }

  goOn(frame: Frame): Signal {
    if (this.compiled !== undefined) return this.compiled(frame);
    const { body, machine } = this;
    for (;;) {
      const signal = runActions(body, frame);
      if (goesOn(machine, signal)) continue;
      const ending = this.endTurn(frame, signal, 0, undefined);
      if (ending !== PROCEED) return ending;
    }
  }

  resume(frame: Frame, signal: Signal): Signal {
    const ending = this.endTurn(frame, signal, 0, undefined);
    return ending === PROCEED ? this.goOn(frame) : ending;
  }
}

/** A backward `goto` makes a loop, so it costs a step. */
export class BackwardGoto implements Statement {
  constructor(
    readonly jump: Jump,
    readonly site: Site,
  ) {}

  execute(frame: Frame): Signal {
    const { machine } = this.site;
    const isSuspended = !machine.meter.takeStep() && safepoint(frame, this.site) === SUSPEND;
    return isSuspended ? pause(this, frame, 0, undefined) : this.jump;
  }

  resume(): Signal {
    return this.jump;
  }
}
