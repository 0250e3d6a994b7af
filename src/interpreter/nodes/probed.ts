import type { Probe } from "../builder/probes.js";
import { pause, SUSPEND, type Outcome } from "../control/suspension.js";
import type { Frame } from "../model/frame.js";
import type { Expression, Operand } from "./node.js";

/** An operand of watched code, with a probe that runs first. */
export class ProbedBefore implements Expression<Outcome> {
  constructor(
    private readonly probe: Probe,
    private readonly operand: Operand<Outcome>,
  ) {}

  evaluate(frame: Frame): Outcome {
    return this.probe(frame) === SUSPEND ? pause(this, frame, 0, undefined) : this.resume(frame);
  }

  resume(frame: Frame): Outcome {
    return this.operand.read(frame);
  }
}

const IN_OPERAND = 0;
const IN_PROBE = 1;

/** An operand of watched code, with a probe that runs after it. */
export class ProbedAfter implements Expression<Outcome> {
  constructor(
    private readonly operand: Operand<Outcome>,
    private readonly probe: Probe,
  ) {}

  evaluate(frame: Frame): Outcome {
    return this.resume(frame, this.operand.read(frame), IN_OPERAND, undefined);
  }

  resume(frame: Frame, input: Outcome, stage: number, held: Outcome): Outcome {
    if (stage === IN_PROBE) return held;
    if (input === SUSPEND) return pause(this, frame, IN_OPERAND, undefined);
    return this.probe(frame) === SUSPEND ? pause(this, frame, IN_PROBE, input) : input;
  }
}
