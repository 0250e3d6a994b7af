import type { Machine } from "../machine.js";
import { depthOfFrame, type Frame } from "../model/frame.js";
import type { Statement } from "./node.js";

/** Pays for a long stretch of code, which would otherwise be a part of one step. */
export class Toll implements Statement {
  /** @param fromDepth it is free in a call that is less deep */
  constructor(
    private readonly machine: Machine,
    readonly units: number,
    readonly fromDepth = 0,
  ) {}

  execute(frame: Frame): undefined {
    if (depthOfFrame(frame) >= this.fromDepth) this.machine.meter.pay(this.units);
  }
}
