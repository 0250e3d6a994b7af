/** The functions and loops that the JIT may compile, and what becomes of each. */
import { callDirectly, callThroughFrame } from "../interpreter/calling/calls.js";
import { Action, RETURN_ALL, runActions } from "../interpreter/control/actions.js";
import { safepoint } from "../interpreter/control/safepoint.js";
import type { Outcome, Signal } from "../interpreter/control/suspension.js";
import type { Machine } from "../interpreter/machine.js";
import { isDirect, type Closure, type Code } from "../interpreter/model/closure.js";
import {
  callerOfFrame,
  closureOf,
  depthOfFrame,
  FIRST_SLOT,
  siteOfFrame,
  type Activation,
  type Frame,
} from "../interpreter/model/frame.js";
import type { Site } from "../interpreter/model/site.js";
import type { CompiledLoop, Loop } from "../interpreter/nodes/loops.js";
import { Operand } from "../interpreter/nodes/node.js";
import type { Results, Value } from "../runtime/values.js";
import { Effort } from "./effort.js";
import type { Exit } from "./exits.js";
import { generateFunction } from "./function-entry.js";
import type { Compilation, Generated } from "./generate.js";
import { generateLoop } from "./loop-entry.js";
import type { Misses } from "./writer.js";

/** After this many deoptimisations, a region stops speculating on numbers. */
const MAX_FAILURES = 5;
/** Code that suspends more often than this for each sample is faster in the tree-walker. */
const SUSPENSIONS_PER_SAMPLE = 64;
/** Suspensions allowed on top of that rate. */
const FREE_SUSPENSIONS = 2000;

export interface Compiler {
  readonly machine: Machine;
  /** Whether code is compiled at once, and never given up. */
  readonly isEager: boolean;
  /** The nodes where a speculation has failed. */
  readonly missed: WeakSet<object>;
  /** The region whose code has reached the current safepoint. */
  turning: Region | undefined;
  /** Undefined if the code is to stay with the tree-walker. */
  compile(
    region: Region,
    compilation: Compilation,
    generate: (compilation: Compilation) => Generated,
  ): unknown;
}

export abstract class Region {
  /** Samples since it was last given back to the tree-walker. */
  heat = 0;
  state: "cold" | "armed" | "compiled" | "left" = "cold";
  /** The functions that samples have found it calling while it is cold. */
  readonly callees = new Set<Region>();
  readonly machine: Machine;
  readonly misses: Misses;
  failures = 0;
  private suspensions = 0;
  /** Counts the times that it has been compiled, since older code may still be running. */
  private version = 0;

  constructor(
    protected readonly compiler: Compiler,
    readonly code: Code,
    readonly site: Site,
  ) {
    const { machine, missed } = compiler;
    this.machine = machine;
    this.misses = {
      has: (node) => this.failures >= MAX_FAILURES || missed.has(node),
      hasMissed: (node) => missed.has(node),
      add: (node) => void missed.add(node),
    };
  }

  /** The number of statements. */
  abstract get size(): number;

  /** Schedules compilation for the region's next entry. */
  arm(): void {
    this.state = "armed";
    this.install();
  }

  /** Undefined if the region is to stay with the tree-walker. */
  protected compile<Compiled>(
    generate: (compilation: Compilation) => Generated,
  ): Compiled | undefined {
    const { machine, code, misses, compiler } = this;
    const version = ++this.version;
    const compilation: Compilation = {
      machine,
      code,
      misses,
      effort: new Effort(),
      exits: [] as Exit[],
      noteFailure: () => version === this.version && this.fail(),
      noteSuspension: () => this.noteSuspension(),
      onTurn: (frame, site) => {
        compiler.turning = this;
        const signal = safepoint(frame, site);
        compiler.turning = undefined;
        return signal;
      },
      refuse: (frame, a, b, c) => {
        compilation.noteFailure();
        return this.walk(frame, a, b, c);
      },
    };
    const compiled = compiler.compile(this, compilation, generate);
    this.state = compiled ? "compiled" : "left";
    if (!compiled) this.uninstall();
    return compiled as Compiled | undefined;
  }

  private fail(): void {
    this.failures++;
    this.version++;
    this.heat = this.suspensions = 0;
    this.state = "cold";
    this.uninstall();
    if (this.compiler.isEager) this.arm();
  }

  private noteSuspension(): void {
    const isTooOften = ++this.suspensions > FREE_SUSPENSIONS + SUSPENSIONS_PER_SAMPLE * this.heat;
    if (!isTooOften || this.compiler.isEager) return;
    this.state = "left";
    this.uninstall();
  }

  protected abstract install(): void;
  protected abstract uninstall(): void;
  /** Runs the region with whichever code is installed now. */
  protected abstract walk(...args: Parameters<CompiledLoop>): Signal;
}

/** If passed a frame, it skips the prologue and runs in that frame. */
// prettier-ignore
type CompiledFunction = (
  callee: Closure, caller: Activation | undefined, site: Site, depth: number,
  a: Results, b?: Value, c?: Value, d?: Value, frame?: Frame,
) => Outcome;

export class FunctionRegion extends Region {
  private readonly entry = this.code.body;
  private compiled: CompiledFunction | undefined = undefined;
  private knownSize: number | undefined = undefined;

  constructor(compiler: Compiler, code: Code) {
    super(compiler, code, code.entry);
  }

  get size(): number {
    return (this.knownSize ??= this.code.actions.filter(({ site }) => site).length);
  }

  /** The body of a call that the tree-walker has entered. */
  evaluate(frame: Frame): Signal {
    if (this.state === "armed") this.link();
    const { compiled } = this;
    if (compiled === undefined) return this.walk(frame);
    // prettier-ignore
    return compiled(
      closureOf(frame), callerOfFrame(frame), siteOfFrame(frame), depthOfFrame(frame),
      frame[FIRST_SLOT], frame[FIRST_SLOT + 1], frame[FIRST_SLOT + 2], frame[FIRST_SLOT + 3], frame,
    );
  }

  private link(): void {
    const { code, entry } = this;
    this.compiled = this.compile<CompiledFunction>((compilation) =>
      generateFunction(compilation, entry),
    );
    if (this.compiled) code[isDirect(code) ? "call" : "callWithList"] = this.compiled;
  }

  protected install(): void {
    this.code.body = new Action(RETURN_ALL, Operand.of(this), -1, []);
  }

  protected uninstall(): void {
    this.compiled = undefined;
    this.code.body = this.entry;
    this.code.call = callDirectly;
    this.code.callWithList = callThroughFrame;
  }

  protected walk(frame: Frame): Signal {
    return runActions(this.entry, frame);
  }
}

export class LoopRegion extends Region {
  /** Samples taken in the tree-walker, in this loop or its inner loops. */
  samples = 0;
  private knownSize: number | undefined = undefined;

  constructor(
    compiler: Compiler,
    code: Code,
    private readonly loop: Loop<unknown>,
  ) {
    super(compiler, code, loop.site);
  }

  get size(): number {
    return (this.knownSize ??= this.code.actions.filter(
      ({ site }) => site && this.covers(site),
    ).length);
  }

  get starts(): number {
    return this.loop.starts;
  }

  covers({ offset }: Site): boolean {
    const { start, end } = this.site.syntax!.span;
    return offset >= start && offset < end;
  }

  protected install(): void {
    const { loop } = this;
    loop.compiled = (frame, a, b, c) => {
      loop.compiled = this.compile((compilation) => generateLoop(compilation, loop, frame));
      return this.walk(frame, a, b, c);
    };
  }

  protected uninstall(): void {
    this.loop.compiled = undefined;
  }

  protected walk(frame: Frame, a?: unknown, b?: number, c?: number): Signal {
    return this.loop.goOn(frame, a, b, c);
  }
}
