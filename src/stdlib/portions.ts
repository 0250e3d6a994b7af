/** Long work in portions, between which the event loop, and so a signal, can have its turn. */
import { breathe, continueWith } from "../interpreter/calling/callbacks.js";
import type { NativeCall } from "../interpreter/calling/native-call.js";
import { SUSPEND, type Outcome } from "../interpreter/control/suspension.js";

export const PORTION = 16384;

/**
 * Goes through the range from 0 to `length`, and then gives what `finish` does.
 *
 * @param work pays, unless all has been paid for. It gives `false` to skip the rest.
 */
export function inPortions(
  call: NativeCall,
  length: number,
  work: (start: number, end: number) => boolean | void,
  finish: () => Outcome,
  from = 0,
): Outcome {
  for (let start = from; ; start += PORTION) {
    const end = Math.min(start + PORTION, length);
    if (work(start, end) === false || end === length) return finish();
    // Work that was paid for in advance burns no fuel.
    call.machine.interrupt();
    if (breathe(call) === SUSPEND)
      return continueWith(call, SUSPEND, () => inPortions(call, length, work, finish, end));
  }
}

/** Joins the text that `convert` makes of each portion. */
export function textInPortions(
  call: NativeCall,
  length: number,
  convert: (start: number, end: number) => string,
): Outcome {
  if (length <= PORTION) return convert(0, length);
  const pieces: string[] = [];
  return inPortions(
    call,
    length,
    (start, end) => void pieces.push(convert(start, end)),
    () => pieces.join(""),
  );
}
