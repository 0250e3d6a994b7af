/** Long loops that pause between portions. They use no generator, so short inputs stay fast. */
import { continueWith, pay, Price, SUSPEND, type NativeCall, type Outcome } from "./native.js";

export const PORTION = 16384;

/** Calls `advance` until it returns true, and then returns `finish()`. */
export function untilDone(
  call: NativeCall,
  advance: () => boolean,
  finish: () => Outcome,
): Outcome {
  while (!advance()) {
    if (call.pace(0) === SUSPEND)
      return continueWith(call, SUSPEND, () => untilDone(call, advance, finish));
  }
  return finish();
}

/**
 * Calls `work` on each portion of the range from 0 to `length`, paying `price` per item.
 *
 * @param work gives `false` to skip the rest
 */
export function inPortions(
  call: NativeCall,
  length: number,
  price: number,
  work: (start: number, end: number) => boolean | void,
  finish: () => Outcome,
): Outcome {
  let end = 0;
  const advance = () => {
    const start = end;
    end = Math.min(start + PORTION, length);
    pay(price * Math.max(0, end - start));
    return work(start, end) === false || end === length;
  };
  return untilDone(call, advance, finish);
}

/** Joins the text that `convert` makes of each portion of a string. */
export function textInPortions(
  call: NativeCall,
  length: number,
  convert: (start: number, end: number) => string,
): Outcome {
  const pieces: string[] = [];
  const work = (start: number, end: number) => void pieces.push(convert(start, end));
  return inPortions(call, length, Price.glance, work, () => pieces.join(""));
}
