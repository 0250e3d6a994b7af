import { running } from "./running.js";

/**
 * What each kind of work costs, in units of about 5 ns. Code pays for work that grows with its input, as
 * in `pay(Price.element * count)`. `npm run bench -- prices` checks these against the clock.
 */
export const Price = {
  /** A byte that V8 searches or compares in bulk. */
  scan: 1 / 8,
  /** A byte that is copied to fresh memory. */
  copy: 1 / 2,
  /** A byte or list element that a tight loop only reads. */
  glance: 1,
  /** A byte that is examined or converted. */
  byte: 2,
  /** A value that is moved between lists of arguments or results, or that the collector visits. */
  value: 3,
  /** Reading or writing an element of a list. */
  element: 4,
  /** Comparing two values, moving an element, or working out a digit. */
  comparison: 8,
  /** Putting a key in a hash table. */
  key: 16,
  /** Making a short string or a `bigint`. */
  piece: 32,
  /** Converting a float to text, or back. */
  number: 48,
  /** Making an object. */
  object: 64,
  /** A call or a turn of a loop. This much work counts as one step. */
  step: 128,
  /** Making an object with several parts, such as a date or a table with keys of its own. */
  record: 256,
  /** Asking a service of JavaScript, such as a decoder or a timer. */
  service: 512,
  /** Making an `Error` with its stack, or waiting for a promise. */
  error: 2048,
  /** Compiling a chunk, however short it is. */
  chunk: 4096,
} as const;

/** Throws if the work exceeds a limit. */
export function pay(units: number): void {
  running.supervisor.meter.pay(units);
}

/** As `pay`, for the upkeep of tables and the heap, which a script's earlier steps may cover. */
export function payForUpkeep(units: number): void {
  running.supervisor.meter.payForUpkeep(units);
}
