/** The codec works a slice at a time, so that limits and signals are heard however long the text is. */
import { breathe, runResumable, type Steps } from "../../interpreter/calling/callbacks.js";
import type { NativeCall } from "../../interpreter/calling/native-call.js";
import { SUSPEND, type Outcome } from "../../interpreter/control/suspension.js";
import type { Value } from "../../runtime/values.js";

/** About how many bytes of text make a slice. */
export const SLICE_BYTES = 4096;

export interface SlicedWork {
  /** Does one slice, and pays for it. True when there is no more to do. */
  advance(): boolean;
  readonly result: Value;
}

export function runInSlices(call: NativeCall, work: SlicedWork): Outcome {
  return work.advance() ? work.result : runResumable(call, laterSlices(call, work));
}

function* laterSlices(call: NativeCall, work: SlicedWork): Steps {
  do if (breathe(call) === SUSPEND) yield;
  while (!work.advance());
  return work.result;
}
