import type * as ast from "../../parser/ast.js";
import type { Resolution, Variable } from "../../parser/resolver.js";
import type { Prototype } from "../model/closure.js";
import { FIRST_SLOT } from "../model/frame.js";
import { Site, type Local, type Purpose } from "../model/site.js";
import type { Labeller, Moment, Probe, Prober } from "./probes.js";
import { Tolls } from "./tolls.js";

/**
 * The frame of the function being built. Slots are handed out like a stack, so those in use at any
 * site are the lowest ones, and the collector can ignore the rest.
 */
export class Layout {
  readonly resolution: Resolution;
  readonly tolls: Tolls;
  frameSize = FIRST_SLOT;
  /** The height of the tallest node so far. */
  height = 0;
  private depth = 0;
  private top = FIRST_SLOT;
  private scope: Local | undefined;
  private readonly slots = new Map<Variable, number>();

  constructor(
    readonly prototype: Prototype,
    private readonly prober: Prober | undefined,
    readonly label: Labeller | undefined,
  ) {
    this.resolution = prototype.chunk.resolution;
    this.tolls = new Tolls(prototype.chunk.machine);
  }

  /** The slot that `reserve` will give next. */
  get nextSlot(): number {
    return this.top;
  }

  /** The first of `count` new slots. */
  reserve(count = 1): number {
    this.top += count;
    this.frameSize = Math.max(this.frameSize, this.top);
    return this.top - count;
  }

  declare(binding: ast.Binding, slot: number): Variable {
    const variable = this.resolution.variableOf(binding);
    this.slots.set(variable, slot);
    this.scope = { name: binding.name, slot, variable, previous: this.scope };
    return variable;
  }

  /** Shows a part of a loop's state to `debug.getlocal`. */
  declareLoopState(slot: number): void {
    this.scope = { name: "(for state)", slot, variable: undefined, previous: this.scope };
  }

  /** Undefined for a variable of an outer function. */
  slotOf(variable: Variable): number | undefined {
    return this.slots.get(variable);
  }

  upvalueIndex(variable: Variable): number {
    return this.prototype.upvalues.indexOf(variable);
  }

  /** Builds a node `levels` further down the tree, and then frees the slots and names that it took. */
  nested<Result>(build: () => Result, levels = 1): Result {
    const { top, scope } = this;
    this.height = Math.max(this.height, (this.depth += levels));
    const result = build();
    this.depth -= levels;
    this.top = top;
    this.scope = scope;
    return result;
  }

  /** Undefined unless this is watched code. */
  probe(moment: Moment, syntax: object): Probe | undefined {
    return this.prober?.(moment, syntax, (offset) => this.site("position", undefined, offset));
  }

  site(purpose: Purpose, syntax: ast.Expression | ast.Statement | undefined, offset: number): Site {
    const { prototype } = this;
    return new Site(
      prototype.chunk.machine,
      purpose,
      prototype,
      syntax,
      offset,
      this.scope,
      this.top,
    );
  }
}
