import type { Machine } from "../machine.js";
import { depthOfFrame, type Frame } from "../model/frame.js";
import type { Statement } from "./node.js";

/** Pays for a long stretch of code, which would otherwise be a part of one step. */
export class Toll implements Statement {
  /** @param fromDepth the call depth from which the toll is due */
  constructor(
    private readonly machine: Machine,
    readonly units: number,
    readonly fromDepth = 0,
  ) {}

  execute(frame: Frame): undefined {
    if (depthOfFrame(frame) >= this.fromDepth) this.machine.meter.pay(this.units);
  }
}
