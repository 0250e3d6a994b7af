import type { Code } from "./closure.js";
import type { Activation } from "./frame.js";
import type { Site } from "./site.js";

/** The evaluator's interface to the JIT, which is a separate package entry. */
export interface HotCodeCompiler {
  /** Told of each function's nodes when they have been built. */
  onBuild(code: Code): void;
  /** The number of steps until the next sample. An earlier safepoint cancels the sample. */
  nextSample(isNewSlice: boolean): number;
  /** Takes a sample. True if the running loop should unwind, to re-enter as compiled code. */
  sample(activation: Activation, site: Site): boolean;
}
