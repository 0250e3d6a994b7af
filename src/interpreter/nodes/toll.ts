import type { Machine } from "../machine.js";
import type { Statement } from "./node.js";

/** Pays for a long stretch of code with no call or loop in it. */
export class Toll implements Statement {
  constructor(
    readonly machine: Machine,
    readonly units: number,
  ) {}

  execute(): undefined {
    this.machine.toil(this.units);
  }
}
