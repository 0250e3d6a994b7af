import type { Table } from "../../runtime/table.js";
import type { DialectName } from "./dialect-name.js";

/** A time zone's state at some instant. */
export interface LocalTime {
  /** Seconds east of Greenwich. */
  offset: number;
  isDaylightSaving: boolean;
  name: string;
}

/** @param instant seconds since 1970 */
export type TimeZone = (instant: number) => LocalTime;

/** The files that chunks are loaded from. Paths are text. */
export interface SourceFiles {
  /** An absolute path, the same for every name of the file. Undefined if there is no such file. */
  realPath(name: string): string | undefined;
  /** In bytes. Throws a `Fault`. */
  read(path: string): string;
}

/** What the evaluator needs from outside. Strings are byte strings. */
export interface Host {
  write(bytes: string): void;
  writeError(bytes: string): void;
  /** Called when a run has ended. */
  flush?: (() => void) | undefined;
  /** Called before work that may keep an asynchronous run from the event loop for long. */
  willStall?(): void;
  /** Called after a subprocess has run, to drop the signals that were meant for it. */
  forgetSignals?(): void;
  /** Milliseconds on a clock that never goes back. */
  now(this: void): number;
  /** Milliseconds of processor time where that is known, and otherwise as `now`. */
  processorTime(): number;
  /** The local zone, where more is known of it than `Date` tells. */
  timeZone?(): TimeZone | undefined;
  /** For tools. Undefined where there is no file system. */
  files?: SourceFiles;
  /** For hints: the globals that a new instance of the same kind has in some dialect. */
  freshGlobals?(dialect: DialectName): Table;
  /** Calls back after `delayMs`, or on the next turn of the event loop for 0. Returns a way to cancel. */
  schedule(callback: () => void, delayMs: number): () => void;
}

/** The longest delay that `setTimeout` accepts. */
export const MAX_DELAY_MS = 2 ** 31 - 1;
