/** Watched code has probes: callbacks for a debug hook's line events, for coverage, and for the debugger. */
import type * as ast from "../../parser/ast.js";
import type { Suspend } from "../control/suspension.js";
import type { Prototype } from "../model/closure.js";
import type { Frame } from "../model/frame.js";
import type { Site } from "../model/site.js";
import type { Operand } from "../nodes/node.js";

/**
 * When a probe runs:
 *
 * - before or after a statement;
 * - before a condition, or an operand that may be skipped;
 * - after an expression that calls or computes, or after the lookup of a method;
 * - after a block, and after a clause of an `if` whose condition did not hold.
 */
export type Moment = "before" | "after";

export type Probe = (frame: Frame) => Suspend | undefined;

/**
 * Gives the probe for a moment, if one is wanted there.
 *
 * @param siteAt makes a site that has the variables of that moment in scope
 */
export type Prober = (
  moment: Moment,
  syntax: object,
  siteAt: (offset: number) => Site,
) => Probe | undefined;

/** Gives the operand to use for a piece of syntax, which must act as `operand` does. Snapshots use it to map nodes to the source. */
export type Labeller = (syntax: ast.Expression | ast.Identifier, operand: Operand) => Operand;

export interface ProbeSource {
  proberFor(prototype: Prototype): Prober;
}
