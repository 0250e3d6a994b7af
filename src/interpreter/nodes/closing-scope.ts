import { isTruthy } from "../../runtime/values.js";
import { closeNewest } from "../calling/protection.js";
import { runActions, type Action } from "../control/actions.js";
import { pause, SUSPEND, type Signal } from "../control/suspension.js";
import { EVENTS } from "../model/events.js";
import { raise } from "../model/failure.js";
import { Cell, type Frame } from "../model/frame.js";
import { metamethod } from "../model/metatables.js";
import type { Site } from "../model/site.js";
import type { Statement } from "./node.js";

const IN_SCOPE = 0;
export const CLOSING = 1;

/** The scope of a `<close>` variable. After an error it is left for a `Guard` to close. */
export class ClosingScope implements Statement {
  constructor(
    readonly slot: number,
    readonly name: string,
    readonly body: Action | undefined,
    readonly opening: Site,
    readonly closing: Site,
  ) {}

  execute(frame: Frame): Signal {
    const content: unknown = frame[this.slot];
    const value = content instanceof Cell ? content.value : frame[this.slot];
    if (!isTruthy(value)) return runActions(this.body, frame);
    const { machine } = this.opening;
    if (metamethod(machine, value, EVENTS.close) === undefined) {
      return raise(frame, this.opening, `variable '${this.name}' got a non-closable value`);
    }
    (machine.thread.toClose ??= []).push(value);
    return this.resume(frame, runActions(this.body, frame));
  }

  resume(frame: Frame, signal: Signal, stage = IN_SCOPE, held?: Signal): Signal {
    if (stage === CLOSING) return held;
    if (signal === SUSPEND) return pause(this, frame, IN_SCOPE, undefined);
    const outcome = closeNewest(frame, this.closing, undefined);
    return outcome === SUSPEND ? pause(this, frame, CLOSING, signal) : signal;
  }
}
