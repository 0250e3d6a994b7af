/**
 * Decides what is hot. Each checkpoint, about one in a thousand steps, is a sample of where the script
 * is, so finding out costs the tree-walker nothing.
 */
import type { Machine } from "../interpreter/machine.js";
import type { Code } from "../interpreter/model/closure.js";
import { positionOf } from "../interpreter/model/failure.js";
import { closureOf, isFrame, type Activation } from "../interpreter/model/frame.js";
import type { Site } from "../interpreter/model/site.js";
import type { Tier } from "../interpreter/model/tier.js";
import { toText } from "../runtime/strings.js";
import type { Generated } from "./generate.js";
import { FunctionUnit, LoopUnit, type Compiler, type Unit } from "./units.js";

/** How many samples make a function or a loop worth compiling. V8 takes longer over a longer one. */
const hotAt = ({ size }: Unit) => 20 + 4 * size;

/** For `jit.with`. */
export interface JitSettings {
  /** Compiles every function and loop at once, for testing. */
  eager?: boolean | undefined;
  /** Receives the JavaScript of each function or loop that is compiled. */
  print?: ((source: string) => void) | undefined;
}

interface Units {
  whole: FunctionUnit;
  /** By the site of the loop. */
  loops: Map<Site, LoopUnit>;
}

export class SamplingTier implements Tier, Compiler {
  readonly isEager: boolean;
  readonly odd = new WeakSet<object>();
  turning: Unit | undefined = undefined;
  private readonly units = new WeakMap<Code, Units>();

  constructor(
    readonly machine: Machine,
    private readonly settings: JitSettings,
  ) {
    this.isEager = settings.eager === true;
  }

  onBuild(code: Code): void {
    if (!this.isEager) return;
    const { whole, loops } = this.unitsOf(code);
    for (const unit of [whole, ...loops.values()]) unit.arm();
  }

  sample(activation: Activation, site: Site): boolean {
    const { turning } = this;
    this.turning = undefined;
    if (this.machine.thread.hook !== undefined) return false;
    // What a library function takes goes to the function that called it.
    const frame = isFrame(activation) ? activation : activation.caller;
    if (frame === undefined || !isFrame(frame)) return false;
    const { whole, loops } = this.unitsOf(closureOf(frame).code);
    this.warm(whole);
    if (turning === undefined) return this.warm(loops.get(site));
    if (turning !== whole) turning.heat++;
    return false;
  }

  /** True if it has just become hot. */
  private warm(unit: Unit | undefined): boolean {
    if (unit === undefined || ++unit.heat < hotAt(unit) || unit.state !== "cold") return false;
    unit.arm();
    return true;
  }

  private unitsOf(code: Code): Units {
    let units = this.units.get(code);
    if (units === undefined) {
      const loops = new Map(code.loops.map((loop) => [loop.site, new LoopUnit(this, code, loop)]));
      this.units.set(code, (units = { whole: new FunctionUnit(this, code), loops }));
    }
    return units;
  }

  link({ source, constants }: Generated, unit: Unit): unknown {
    let create: (...constants: unknown[]) => unknown;
    try {
      // eslint-disable-next-line no-new-func -- this is the tier's purpose, and the one place that does it
      create = new Function(...Object.keys(constants), source) as typeof create;
    } catch (thrown) {
      if (thrown instanceof SyntaxError || thrown instanceof RangeError) throw thrown;
      // The host forbids code generation.
      this.machine.tier = undefined;
      return undefined;
    }
    const what = unit instanceof LoopUnit ? "loop" : "function";
    this.settings.print?.(
      `// The ${what} at ${toText(positionOf(unit.site)).slice(0, -2)}\n${indented(source)}\n`,
    );
    return create(...Object.values(constants));
  }
}

function indented(source: string): string {
  let depth = 0;
  const lines = source.split("\n").filter((line) => line !== "");
  const indent = (line: string) => {
    const before = depth - (/^}+/.exec(line)?.[0].length ?? 0);
    depth += line.split("{").length - line.split("}").length;
    return "  ".repeat(before) + line;
  };
  return lines.map(indent).join("\n");
}
