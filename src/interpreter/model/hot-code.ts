import type { Code } from "./closure.js";
import type { Activation } from "./frame.js";
import type { Site } from "./site.js";

/** The evaluator's interface to the JIT, which is a separate package entry. */
export interface HotCodeCompiler {
  /** Told of each function's nodes when they have been built. */
  onBuild(code: Code): void;
  /** Whether samples are to come within 32 steps of each other, and not once between two safepoints. */
  readonly wantsCloseSamples: boolean;
  /** Takes a sample. True if the running loop should unwind, to re-enter as compiled code. */
  sample(activation: Activation, site: Site): boolean;
}
