/** What all loops share, and those that need nothing more. */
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

/** A loop as the JIT has compiled it. It is given what the loop had got to. */
export type CompiledLoop = (frame: Frame, a?: unknown, b?: number, c?: number) => Signal;

export abstract class Loop<Held> implements Statement {
  compiled: CompiledLoop | undefined = undefined;
  /** For the JIT: how often it has begun, up to a large number. */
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

  /** Goes on from what `compiled` was handed. */
  abstract goOn(frame: Frame, a?: unknown, b?: number, c?: number): Signal;

  abstract resume(frame: Frame, input: Signal, stage: number, held: Held): Signal;

  /**
   * For when `goesOn` says no, and after a resume. Gives `PROCEED` for another turn, and otherwise
   * the loop's own signal. `stage` and `held` are what `resume` needs in order to come back here.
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

/** It makes a loop, so it costs a step. */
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
