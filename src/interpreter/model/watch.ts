/** The evaluator's interface to coverage, the profiler and the debugger, which are a separate package entry. */
import type { NativeCall } from "../calling/native-call.js";
import type { Outcome, Suspend } from "../control/suspension.js";
import type { Thread } from "../control/thread.js";
import type { Copies } from "../debugging/watched-code.js";
import type { Chunk, Code } from "./closure.js";
import type { Failure } from "./failure.js";
import type { Activation, Frame } from "./frame.js";
import type { Site } from "./site.js";

/** What a tool can be told of. None of it may change what a script does, or its steps. */
export interface WatchEvents {
  onChunk(chunk: Chunk): void;
  /** A run has taken the machine, or given it back. */
  onSelect(): void;
  /** At a step that is picked at random, about once between two safepoints. */
  onSample(activation: Activation, site: Site): void;
  /** A native function starts or goes on, other than by its quick path. */
  onNativeStart(call: NativeCall): void;
  /** It has returned, failed or suspended. */
  onNativeEnd(call: NativeCall): void;
  /** An error has been raised. A tool that suspends the run must fail with it afterwards. */
  onError(failure: Failure): Suspend | undefined;
  onOutput(stream: "stdout" | "stderr", bytes: string): void;
}

/** All the tools that watch a machine. It is replaced when one comes or goes. */
export interface Watch extends WatchEvents {
  /** The code that functions run in place of their own. Undefined if no tool has probes. */
  readonly copies: Copies | undefined;
  /** Runs the body of a function, in its copy if there is one. */
  run(code: Code, frame: Frame): Outcome;
  /** Moves the calls of a suspended thread to the code that its machine now runs. */
  update(thread: Thread): void;
}
