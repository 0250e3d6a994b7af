import type { Code } from "./closure.js";
import type { Activation } from "./frame.js";
import type { Site } from "./site.js";

/** What the evaluator knows of a compiler for hot code, which is in a package entry of its own. */
export interface HotCodeCompiler {
  /** Told of each function's nodes when they have been built. */
  onBuild(code: Code): void;
  /** After how many steps it wants to see where the script is. A safepoint before then cancels that. */
  nextSample(isNewSlice: boolean): number;
  /** Such a look. True if the loop there should be left and entered again. */
  sample(activation: Activation, site: Site): boolean;
}
