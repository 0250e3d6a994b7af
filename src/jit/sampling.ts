/**
 * Decides what is hot. Once between two safepoints, a thousand steps apart, it samples where the
 * script is, so finding out costs the tree-walker next to nothing. A sample warms the innermost loop
 * around that place that runs long, and if there is none, the function. V8 optimises a few small
 * regions much faster than one function that it must reoptimise at each loop.
 */
import type { Machine } from "../interpreter/machine.js";
import type { Code } from "../interpreter/model/closure.js";
import { callerOf, closureOf, isFrame, siteOf } from "../interpreter/model/frame.js";
import type { Activation } from "../interpreter/model/frame.js";
import type { HotCodeCompiler } from "../interpreter/model/hot-code.js";
import type { Site } from "../interpreter/model/site.js";
import { Unsupported } from "./effort.js";
import type { Compilation, Generated } from "./generate.js";
import { listingOf, titleOf } from "./listing.js";
import { FunctionRegion, LoopRegion, type Compiler, type Region } from "./regions.js";

/** The decay time of `backlog`, in samples: about the second that V8 needs to optimise new code. */
const SAMPLES_TO_SETTLE = 8192;
/** Compiling that takes more effort than this counts as several regions. */
const USUAL_EFFORT = 50_000;
/** A callee with this share of the heat that it needs is compiled along with its caller. */
const WARM = 1 / 8;
/** A loop with at most this many starts per sample runs long enough to be compiled by itself. */
const STARTS_PER_SAMPLE = 32;
/**
 * V8 deoptimises code that takes a path for the first time. So this many samples follow a compilation
 * in quick succession, to exercise the new code's out-of-fuel paths early.
 */
const CLOSE_SAMPLES = 1000;

/** For `jit.with`. */
export interface JitSettings {
  /** Compiles every function and loop at once, for testing. */
  eager?: boolean | undefined;
  /** Receives the JavaScript of each function or loop that is compiled. */
  print?: ((source: string) => void) | undefined;
}

interface Regions {
  whole: FunctionRegion;
  /** Inner ones first. */
  loops: LoopRegion[];
}

export class SamplingJit implements HotCodeCompiler, Compiler {
  readonly isEager: boolean;
  readonly missed = new WeakSet<object>();
  turning: Region | undefined = undefined;
  private readonly regions = new WeakMap<Code, Regions>();
  private closeSamples = 0;
  /** About how many regions have been compiled lately. */
  private backlog = 0;

  constructor(
    readonly machine: Machine,
    private readonly settings: JitSettings,
  ) {
    this.isEager = settings.eager === true;
  }

  onBuild(code: Code): void {
    if (!this.isEager) return;
    const { whole, loops } = this.regionsOf(code);
    for (const region of [whole, ...loops]) region.arm();
  }

  get wantsCloseSamples(): boolean {
    return this.closeSamples > 0;
  }

  sample(activation: Activation, site: Site): boolean {
    this.backlog -= this.backlog / SAMPLES_TO_SETTLE;
    if (this.closeSamples > 0) this.closeSamples--;
    else if (this.turning !== undefined) this.turning.heat++;
    else return this.sampleWalker(activation, site);
    return false;
  }

  /** A sample at a call warms both callee and caller. A library function warms only its caller. */
  private sampleWalker(activation: Activation, site: Site): boolean {
    let callee: FunctionRegion | undefined;
    if (isFrame(activation)) {
      const { code } = closureOf(activation);
      if (site !== code.entry) return this.warmAt(code, site, true);
      this.warm((callee = this.regionsOf(code).whole));
    }
    const caller = callerOf(activation);
    if (caller === undefined || !isFrame(caller)) return false;
    return this.warmAt(closureOf(caller).code, siteOf(activation), false, callee);
  }

  /**
   * True if a loop has just become hot.
   *
   * @param isWalking whether the code is known not to be running compiled
   */
  private warmAt(code: Code, site: Site, isWalking: boolean, callee?: FunctionRegion): boolean {
    const { whole, loops } = this.regionsOf(code);
    const around = loops.filter((loop) => loop.covers(site));
    const compiled = [...around, whole].findLast(({ state }) => state === "compiled");
    if (compiled && !isWalking) return this.warm(compiled);
    for (const loop of around) loop.samples++;
    const long = around.find(({ samples, starts }) => samples * STARTS_PER_SAMPLE >= starts);
    const region = long ?? whole;
    if (callee && region.state === "cold") region.callees.add(callee);
    return this.warm(region) && long !== undefined;
  }

  /**
   * How many samples make a region worth compiling: more for a long one, which V8 takes longer to
   * optimise, and more while new code would wait in V8's queue. The 5 and the 2 set the minimum.
   */
  private hotAt({ size, failures }: Region): number {
    // After a failed guess it is known to be hot, and needs only to gather more type feedback.
    return (5 + size) * (failures > 0 ? 1 : 2 + this.backlog);
  }

  /** True if the region has just become hot. */
  private warm(region: Region): boolean {
    if (++region.heat < this.hotAt(region) || region.state !== "cold") return false;
    this.arm(region);
    return true;
  }

  /** Arms warm callees too, or V8 would reoptimise the caller as each of them is compiled. */
  private arm(region: Region): void {
    region.arm();
    for (const callee of region.callees)
      if (callee.state === "cold" && callee.heat >= WARM * this.hotAt(callee)) this.arm(callee);
    region.callees.clear();
  }

  private regionsOf(code: Code): Regions {
    let regions = this.regions.get(code);
    if (regions === undefined) {
      const loops = code.loops.map((loop) => new LoopRegion(this, code, loop));
      this.regions.set(code, (regions = { whole: new FunctionRegion(this, code), loops }));
    }
    return regions;
  }

  compile(
    region: Region,
    compilation: Compilation,
    generate: (compilation: Compilation) => Generated,
  ): unknown {
    let generated: Generated;
    let compiled: unknown;
    try {
      generated = generate(compilation);
      compilation.exits.push(...generated.exits);
      compiled = this.link(generated);
    } catch (thrown) {
      // A `RangeError` means that the stack was too full to compile.
      if (!(thrown instanceof Unsupported || thrown instanceof RangeError))
        this.reportBug(thrown, region);
      return undefined;
    } finally {
      this.backlog += Math.max(1, compilation.effort.spent / USUAL_EFFORT);
    }
    if (compiled !== undefined) this.settings.print?.(listingOf(generated.source, region));
    this.closeSamples = CLOSE_SAMPLES;
    return compiled;
  }

  /** Undefined where the host forbids code generation. */
  private link({ source, constants }: Generated): unknown {
    let create: (...constants: unknown[]) => unknown;
    try {
      // eslint-disable-next-line no-new-func -- this is the JIT's purpose, and the one place that does it
      create = new Function(...Object.keys(constants), source) as typeof create;
    } catch (thrown) {
      if (thrown instanceof SyntaxError || thrown instanceof RangeError) throw thrown;
      this.machine.jit = undefined;
      return undefined;
    }
    return create(...Object.values(constants));
  }

  /** The tree-walker still gives correct results, so a JIT bug throws only in eager (test) mode. */
  private reportBug(thrown: unknown, region: Region): void {
    if (this.isEager) throw thrown;
    const message = `the JIT failed on ${titleOf(region)}, which stays with the tree-walker: ${thrown}`;
    if (this.settings.print) this.settings.print(`// moonwalk: ${message}\n`);
    else console.warn(`moonwalk: ${message}`);
  }
}
