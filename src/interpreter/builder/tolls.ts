/**
 * A call or a turn of a loop is one step, however long the code in between. So the builder adds up the
 * work of the nodes along each path, and where that passes what a step covers, puts a toll on it.
 * Short paths get none.
 *
 * In a deep recursion each node around the call has to be unwound and resumed, which takes far longer than
 * running it. So there a tall expression has a toll too. It goes by the depth, which is the same in both tiers.
 */
import type * as ast from "../../parser/ast.js";
import type { Machine } from "../machine.js";
import type { Statement } from "../nodes/node.js";
import { Toll } from "../nodes/toll.js";

/** The work on a path that needs no toll. */
const FREE_UNITS = 64;
/** The nodes of a larger statement miss the processor's caches, and so take longer. */
const HUGE_UNITS = 4096;
/** In a long chain of operators each miss waits for the one before. */
const HUGE_HEIGHT = 32;

/** A lower expression needs no toll for its height. */
const FREE_HEIGHT = 6;
const UNITS_PER_UNWOUND_NODE = 128;
/** The JavaScript stack has room for about this many nodes. */
const NODES_ON_STACK = 1000;

export class Tolls {
  /** The most work on any path to here since the last step or toll. */
  unpaid = 0;
  /** Of the tallest expression that has been built for the node or the statement in hand. */
  height = 0;

  constructor(private readonly machine: Machine) {}

  add(units: number): void {
    this.unpaid += units;
  }

  /** For a place that other paths lead to. */
  assumeTheWorst(): void {
    this.unpaid += FREE_UNITS / 2;
  }

  /** The tolls to put before the statement whose nodes have just been built. */
  take(): Statement[] {
    const tolls: Statement[] = [];
    const { height } = this;
    this.height = 0;
    if (height > FREE_HEIGHT) {
      const units = UNITS_PER_UNWOUND_NODE * (height - FREE_HEIGHT);
      tolls.push(new Toll(this.machine, units, Math.ceil(NODES_ON_STACK / height)));
    }
    if (++this.unpaid <= FREE_UNITS) return tolls;
    const slowness = this.unpaid <= HUGE_UNITS ? 1 : height < HUGE_HEIGHT ? 3 : 12;
    tolls.push(new Toll(this.machine, this.unpaid * slowness));
    this.unpaid = 0;
    return tolls;
  }
}

/** The work of an expression's own node, without that of its operands. */
export function weightOf(node: ast.Expression): number {
  switch (node.kind) {
    case "Function":
      return 12;
    case "Table":
      return 8 + 2 * node.fields.length;
    case "Interpolation":
      return 24 * node.expressions.length;
    case "Binary":
      return node.operator === ".." || node.operator === "^" ? 12 : 1;
    case "Field":
    case "Index":
      return 2;
    default:
      return 0.5;
  }
}
