/**
 * A call or a turn of a loop is one step, however long the code in between. So the builder adds up
 * the work of the nodes along each path, and where that passes what a step covers, inserts a toll: a
 * statement that pays for that work.
 *
 * In a deep recursion each node around the call has to be unwound and resumed, which takes far longer
 * than running it. So a function whose operators and loops nest deeply has a toll at its start too.
 * It is due only past a certain call depth, which is the same with and without the JIT.
 */
import type * as ast from "../../parser/ast.js";
import { Price } from "../../runtime/prices.js";
import type { Machine } from "../machine.js";
import type { Operand, Statement } from "../nodes/node.js";
import { Toll } from "../nodes/toll.js";

/** The work on a path that needs no toll. */
const FREE_UNITS = Price.step / 2;
/** The nodes of a larger statement miss the processor's caches, and so take longer. */
const HUGE_UNITS = 4096;
const HUGE_SLOWDOWN = 3;
/** In a long chain of operators each miss waits for the one before. */
const HUGE_HEIGHT = 32;
const TALL_SLOWDOWN = 12;

/** A function whose nodes nest no deeper needs no toll at its start. */
const FREE_HEIGHT = 4;
/** A loop is two nodes: itself, and the statement that runs it. */
const LOOP_HEIGHT = 2;
/** The JavaScript stack has room for about this many nodes. */
const NODES_ON_STACK = 1000;

export class Tolls {
  /** The most work on any path to here since the last step or toll. */
  unpaid = 0;
  /** The height of the tallest expression so far in the current node or statement. */
  private height = 0;
  /** The height of the enclosing loops. */
  private loopHeight = 0;
  /** The function's maximum of `height + loopHeight`. */
  private greatestHeight = 0;

  constructor(private readonly machine: Machine) {}

  add(units: number): void {
    this.unpaid += units;
  }

  /** Adds an allowance at a jump target, where the other paths' unpaid work is unknown. */
  assumeTheWorst(): void {
    this.unpaid += FREE_UNITS / 2;
  }

  /** Builds an operand. Siblings' heights do not add up: the tallest counts. */
  operand<Built>(build: () => Built): Built {
    const beside = this.height;
    this.height = 0;
    const built = build();
    this.height = Math.max(beside, this.height);
    return built;
  }

  /** Counts an expression that has no left operand. */
  leaf(node: ast.Expression, built: Operand): void {
    this.unpaid += workOf(node);
    if (built.node !== undefined && node.kind !== "Parenthesized") this.height++;
  }

  /**
   * Builds an expression on top of its left operand.
   *
   * @param isStacked false in the earlier stages of a long chain, which have ended when the last one runs
   */
  link<Built>(node: ast.Expression, isStacked: boolean, build: () => Built): Built {
    this.unpaid += workOf(node);
    // `and` and `or` do not wait for their right operand.
    const isLogical = node.kind === "Binary" && (node.operator === "and" || node.operator === "or");
    if (isStacked && isLogical) this.height++;
    const built = build();
    if (isStacked && !isLogical) this.height++;
    return built;
  }

  /** Builds the body of a loop, each turn of which is a step. */
  loop<Built>(build: () => Built): Built {
    const { unpaid } = this;
    this.unpaid = 0;
    this.loopHeight += LOOP_HEIGHT;
    const built = build();
    this.loopHeight -= LOOP_HEIGHT;
    // A turn that leaves the loop takes no step.
    this.unpaid = unpaid;
    this.assumeTheWorst();
    return built;
  }

  /** The toll to put before the statement whose nodes have just been built. */
  beforeStatement(): Statement | undefined {
    const { height } = this;
    const nesting = this.loopHeight + height;
    this.greatestHeight = Math.max(this.greatestHeight, nesting);
    this.height = 0;
    // A yield unwinds all these nodes, however shallow the call is.
    if (nesting >= HUGE_HEIGHT) this.unpaid += Price.comparison * nesting;
    if (++this.unpaid <= FREE_UNITS) return undefined;
    const slowness =
      this.unpaid <= HUGE_UNITS ? 1 : height < HUGE_HEIGHT ? HUGE_SLOWDOWN : TALL_SLOWDOWN;
    const toll = new Toll(this.machine, this.unpaid * slowness);
    this.unpaid = 0;
    return toll;
  }

  /** The toll to put before the function, once all of it has been built. */
  beforeFunction(): Statement | undefined {
    const height = this.greatestHeight;
    if (height <= FREE_HEIGHT) return undefined;
    const units = Price.step * (height - FREE_HEIGHT / 2);
    return new Toll(this.machine, units, Math.ceil(NODES_ON_STACK / height));
  }
}

/** How long an expression's own node takes, without its operands, in the units of `Price`. */
function workOf(node: ast.Expression): number {
  if (node.kind === "Table") return 8 + 2 * node.fields.length;
  if (node.kind === "Interpolation") return 24 * node.expressions.length;
  if (node.kind === "Binary") return node.operator === ".." || node.operator === "^" ? 12 : 1;
  if (node.kind === "Field" || node.kind === "Index") return 2;
  return node.kind === "Function" ? 12 : 0.5;
}
