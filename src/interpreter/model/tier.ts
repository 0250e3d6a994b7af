import type { Code } from "./closure.js";
import type { Activation } from "./frame.js";
import type { Site } from "./site.js";

/** What the evaluator knows of a compiler for hot code, which is in a package entry of its own. */
export interface Tier {
  /** Told of each function's nodes when they have been built. */
  onBuild(code: Code): void;
  /** Told where each checkpoint is. True if the loop there should be left and entered again. */
  sample(activation: Activation, site: Site): boolean;
  /** How many steps to take before the next checkpoint, which may be fewer than `usual`. */
  nextSlice(usual: number): number;
}
